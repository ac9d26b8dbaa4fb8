export type * from './catalog.js';
export { catalogOf } from './catalog-of.js';
export * from './fold.js';
export { type History, type HistoryFile, readHistory } from './history.js';
export type { FoldSettings } from './state/fold-state.js';
export type * from './steps.js';
