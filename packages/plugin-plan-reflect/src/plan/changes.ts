import { type MigrationOp, type OpKind, replacedSql } from '@sbtools/migrate/operations';
import { classifyRisk } from '@sbtools/migrate/risk';
import { type ChangeClass, type PlannedChange, redactSecrets } from '@sbtools/sdk';

const ACCESS: readonly OpKind[] = [
  'alterDefaultPrivileges',
  'changeOwner',
  'disableRls',
  'enableRls',
  'grant',
  'revoke',
];
const DROPS = /^drop(?!Constraint|Default|NotNull|Policy)/;
const CREATES = /^(create|addIndex|renameObject)/;

/** Six classes have to hold every operation. What is neither additive nor about access or data counts as a constraint. */
function classOf(op: MigrationOp, comesBack: boolean): ChangeClass {
  const { level, reasons } = classifyRisk(op);
  const codes = reasons.map(({ code }) => code);
  if (codes.includes('NARROWS_TYPE')) return 'type_change_narrowing';
  if (op.kind.endsWith('Policy')) return 'policy_change';
  if (DROPS.test(op.kind)) return comesBack ? 'constraint_change' : 'drop';
  if (level === 0) return 'additive_safe';
  if (ACCESS.includes(op.kind)) return 'policy_change';
  if (codes.includes('MAY_FAIL_ON_ROWS'))
    return op.kind === 'alterColumnType' ? 'type_change_narrowing' : 'constraint_change';
  if (op.kind === 'addColumn') return / (DEFAULT|GENERATED) /.test(op.sql) ? 'additive_with_default' : 'additive_safe';
  if (op.kind === 'backfill' || op.kind === 'setDefault' || (op.kind === 'alterColumnType' && level > 1))
    return 'additive_with_default';
  return level === 1 && !/Constraint|Default/.test(op.kind) ? 'additive_safe' : 'constraint_change';
}

/** Operations as people read them, so with secrets redacted. */
export function toChanges(ops: readonly MigrationOp[], reversal: readonly MigrationOp[] = []): PlannedChange[] {
  const made = new Set(ops.filter(({ kind }) => CREATES.test(kind)).map(({ objectId }) => objectId));
  return ops
    .filter(({ kind }) => kind !== 'setting')
    .map((op) => {
      const { kind, objectId, sql, note, irreversible } = op;
      const { level, reasons } = classifyRisk(op);
      const before = replacedSql(op, reversal);
      return {
        class: classOf(op, made.has(objectId) && irreversible === undefined),
        kind,
        objectId,
        sql: redactSecrets(`${sql};`),
        ...(before && { before: redactSecrets(`${before};`) }),
        risk: level,
        reasons: reasons.map(({ code, message }) => ({ code, message })),
        ...(note && { note }),
        ...(irreversible && { irreversible }),
      };
    });
}
