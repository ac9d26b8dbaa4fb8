export { type Completion, completionsAt } from './features/completion.js';
export { hoverAt } from './features/hover.js';
export { LiveProject } from './live-project.js';
