// The public API of `sbtools/migrate`.

export { type Adapter, type ConnectOptions, connect, introspect, withConnection } from '@sbtools/postgres';
export type { SchemaGraph } from '@sbtools/schema';
export * from './apply/index.js';
export { declaredFiles, desiredSchema, limitToScope, type PlanScope, scopeOf } from './diff/desired/index.js';
export {
  assertSupported,
  type DiffOptions,
  diffSchemas,
  planChanges,
  type Rename,
  snapshotHash,
} from './diff/index.js';
export * from './ledger/index.js';
export {
  type Backfill,
  backfillOp,
  type MigrationOp,
  type OpKind,
  opsToSql,
  reverseOps,
  sqlOp,
} from './operations/index.js';
export * from './recovery/index.js';
export {
  classifyRisk,
  type PlanRiskSummary,
  RISK_LEVELS,
  RISK_REASONS,
  type Risk,
  type RiskCode,
  type RiskLevel,
  type RiskReason,
  summarizePlan,
} from './risk/index.js';
export * from './verify/index.js';
