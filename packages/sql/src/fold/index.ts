export type * from './catalog.js';
export { catalogOf } from './catalog-of.js';
export { foldFiles, foldSql } from './fold.js';
export * from './fold-history.js';
export { RUNS_CONDITIONALLY } from './folder.js';
export { type History, type HistoryFile, readHistory } from './history.js';
export type { FoldSettings } from './state/fold-state.js';
export type * from './steps.js';
