import type { Constraint } from '@sbtools/schema';
import type { Catalog, Trail } from '@sbtools/sql/fold';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Reports } from '../rule.js';

/** There is no `gone` for a constraint that no migration made. */
type Removed = { table: Trail; name: string; gone?: Constraint };

const FIX = '-- Add its replacement in the same migration, or waive this finding.';

export const constraintRemoved: Rule = defineRule({
  code: 'CONSTRAINT_REMOVED',
  severity: 'warning',
  category: 'compatibility',
  target: 'alterTable',
  on: ['dropConstraint', 'alterConstraint'],
  check({ change, catalog, isOld }, table): Reports<Removed> {
    if (change.action === 'alterConstraint' && change.enforced !== false) return undefined;
    const gone = table.constraints.find(({ name }) => name === change.name);
    if (!gone && table.columnsUnknown && !table.columns.some(({ notNull }) => notNull?.name === change.name))
      return {
        objectId: table.id,
        variant: change.name,
        message: `${table.id} will accept rows that ${change.name} refused. If that is its primary key, upserts and replication break too.`,
        fix: FIX,
        loss: { table: catalog.trail(table.id), name: change.name },
      };
    if (!gone || gone.type === 'primary_key' || gone.notEnforced || !isOld(gone)) return undefined;
    return {
      objectId: table.id,
      variant: gone.name,
      message: `${table.id} will accept rows that ${gone.name} refused, and nothing takes its place.`,
      fix: FIX,
      loss: { table: catalog.trail(table.id), name: gone.name, gone },
    };
  },
  isResolvedLater: isReplaced,
});

function isReplaced({ table, name: goneName, gone }: Removed, later: Catalog): boolean {
  const now = later.table(later.currentId(table));
  if (!gone) return now?.constraints.some(({ name }) => name === goneName) ?? true;
  const remaining = now?.columns.filter(({ name }) => gone.columns.includes(name)) ?? [];
  if (!now || remaining.length < gone.columns.length) return true;
  if (/^\(*\S+ is not null\)*$/i.test(gone.expression ?? '') && remaining.every(({ nullable }) => !nullable))
    return true;
  const keys =
    gone.type === 'unique'
      ? [...now.indexes.filter(({ unique }) => unique), ...now.constraints.filter(({ type }) => type === 'primary_key')]
      : [];
  return [...now.constraints.filter(({ type, notEnforced }) => type === gone.type && !notEnforced), ...keys].some(
    ({ name, columns }) => name === gone.name || columns.some((column) => gone.columns.includes(column)),
  );
}
