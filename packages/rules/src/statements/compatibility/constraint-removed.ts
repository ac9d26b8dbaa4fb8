import type { Constraint } from '@sbtools/schema';
import type { Catalog, Trail } from '@sbtools/sql/fold';
import { defineRule, type Rule } from '../../define-rule.js';

export const constraintRemoved: Rule = defineRule({
  code: 'CONSTRAINT_REMOVED',
  severity: 'warning',
  category: 'compatibility',
  target: 'alterTable',
  on: ['dropConstraint'],
  check({ change, catalog, isOld }, table) {
    const gone = table.constraints.find(({ name }) => name === change.name);
    if (!gone || gone.type === 'primary_key' || !isOld(gone)) return undefined;
    return {
      objectId: table.id,
      variant: gone.name,
      message: `${table.id} will accept rows that ${gone.name} refused, and nothing takes its place.`,
      fix: '-- Add its replacement in the same migration, or waive this finding.',
      loss: { table: catalog.trail(table.id), gone },
    };
  },
  isResolvedLater: isReplaced,
});

function isReplaced({ table, gone }: { table: Trail; gone: Constraint }, later: Catalog): boolean {
  const now = later.table(later.currentId(table));
  const remaining = now?.columns.filter(({ name }) => gone.columns.includes(name)) ?? [];
  if (!now || remaining.length < gone.columns.length) return true;
  if (/^\(*\S+ is not null\)*$/i.test(gone.expression ?? '') && remaining.every(({ nullable }) => !nullable))
    return true;
  const keys =
    gone.type === 'unique'
      ? [...now.indexes.filter(({ unique }) => unique), ...now.constraints.filter(({ type }) => type === 'primary_key')]
      : [];
  return [...now.constraints.filter(({ type }) => type === gone.type), ...keys].some(
    ({ name, columns }) => name === gone.name || columns.some((column) => gone.columns.includes(column)),
  );
}
