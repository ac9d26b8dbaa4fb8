export { type AppliedMigration, listAppliedMigrations } from './applied.js';
export { type Correction, listCorrections } from './corrections.js';
export { withHistory } from './history.js';
export { historyView } from './own-objects.js';
export { type RunnerLockOptions, withRunnerLock } from './runner-lock.js';
export { joinSchema } from './schema-parts.js';
export { readSearchPath } from './search-path.js';
export { ensureLedger } from './set-up.js';
export {
  deserializeSchemaGraph,
  findSnapshot,
  listSnapshots,
  partsAround,
  readStoredSnapshots,
  type SchemaSnapshotRow,
  type SerializedSchemaGraph,
  type SnapshotPhase,
  serializeSchemaGraph,
} from './snapshots.js';
export { excerpt, listMigrationSteps, type MigrationStepRow } from './steps.js';
export type { ProjectIdentity } from './stored-histories.js';
