import type { MigrationOp, OpKind } from './operation.js';

const REPLACING: readonly OpKind[] = ['replaceFunction', 'replaceView', 'alterPolicy'];

/** For an operation that replaces a definition, the statement of the plan's reversal that holds the old one. */
export function replacedSql({ kind, objectId }: MigrationOp, reversal: readonly MigrationOp[]): string | undefined {
  return reversal.find((op) => op.kind === kind && op.objectId === objectId && REPLACING.includes(op.kind))?.sql;
}
