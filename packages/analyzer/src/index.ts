export { foldHistory, type HistoryObserver, type HistoryResult } from './fold-history.js';
export { lintHistory } from './lint.js';
