export { RUNNERS } from './detect.js';
export { type History, type HistoryFile, historyOf, readHistory } from './history.js';
export { createTableSql, type HistoryRecord, type HistoryRow, type HistoryTable } from './history-table.js';
export { findForeignMarker } from './markers.js';
export { type Migration, migrationOf, type Obstacle } from './migration.js';
export { type NewMigration, nextMigrationFiles, writeMigrationFiles } from './new-files.js';
export { matchRunner, type OrderedMigrations, orderMigrations, runsAfter, type SkippedFile } from './order.js';
export type { Draft, Execution, Runner, RunnerProblem } from './runner.js';
export { findTemplateTag } from './templates.js';
export { canRunOutsideTransaction, enclosingTransaction, isAtomic } from './transactions.js';
export {
  configuredHistoryTable,
  fitsColumns,
  HISTORY_TABLES,
  projectHistoryTable,
  withoutHistoryTables,
} from './without-history-tables.js';
