export { main } from './main.js';
export { BUILT_IN_PLUGINS } from './plugins.js';
