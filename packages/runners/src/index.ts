export { type History, type HistoryFile, historyOf, readHistory } from './history.js';
export type { Draft } from './layout.js';
export { type NewMigration, nextMigrationFiles, writeMigrationFiles } from './new-files.js';
export { compareMigrationVersions, type Migration, migrationOf, orderMigrations } from './order.js';
