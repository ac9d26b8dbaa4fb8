export { ApplyError, type ApplyResult, applyMigrations } from './apply-migrations.js';
export { editedSinceCli } from './history/cli-edits.js';
export {
  compareHistory,
  findNamed,
  type HistoryEntry,
  isPending,
  type LedgerState,
  readLedgerState,
} from './history/compare.js';
export { recordedSchema } from './history/drift.js';
export { checkOtherRunners } from './history/other-runners.js';
export { historyProblems } from './history/problems.js';
export { type Repair, type RepairOptions, type RepairRequest, repairHistory } from './history/repair.js';
export type { MigrationFile, PlannedMigration, PlannedStep } from './migration.js';
export type {
  ApplyOptions,
  LockOptions,
  Migrations,
  PlanOptions,
  ShadowVerificationOptions,
  SqlMigration,
} from './options.js';
export { type MigrationPlan, planMigrations } from './plan/plan-migrations.js';
export type { Problem } from './problem.js';
export { describeProblem } from './problem.js';
export { type RollbackOptions, rollbackMigrations } from './rollback/rollback-migrations.js';
export type { UndoneMigration } from './rollback/undo-migration.js';
export type { ApplyFailure } from './run/failure.js';
export type { AppliedFile } from './run/run.js';
export { isTransactionControl, segmentsOf } from './segments.js';
