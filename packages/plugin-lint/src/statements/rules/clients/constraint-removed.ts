import type { Catalog } from '@sbtools/sql/fold/index';
import { alterRule, type ChangeRule } from '../../rule.js';

export const constraintRemoved: ChangeRule = alterRule({
  code: 'CONSTRAINT_REMOVED',
  severity: 'warning',
  category: 'compatibility',
  on: ['dropConstraint'],
  check({ change, step, isOld }, table) {
    const gone = table.constraints.find(({ name }) => name === change.name);
    if (!gone || gone.type === 'primary_key' || !isOld(gone)) return undefined;
    const finalId = step.follow(table.id);
    const overlaps = (columns: string[]): boolean => columns.some((column) => gone.columns.includes(column));
    function isReplaced(later: Catalog): boolean {
      const now = later.table(finalId());
      const remaining = now?.columns.filter(({ name }) => gone?.columns.includes(name)) ?? [];
      if (!now || remaining.length < (gone?.columns.length ?? 0)) return true;
      const provedNotNull =
        /^\(*\S+ is not null\)*$/i.test(gone?.expression ?? '') && remaining.every(({ nullable }) => !nullable);
      const keys =
        gone?.type === 'unique'
          ? [
              ...now.indexes.filter(({ unique }) => unique),
              ...now.constraints.filter(({ type }) => type === 'primary_key'),
            ]
          : [];
      return (
        provedNotNull ||
        [...now.constraints.filter(({ type }) => type === gone?.type), ...keys].some(
          ({ name, columns }) => name === gone?.name || overlaps(columns),
        )
      );
    }
    return {
      objectId: table.id,
      variant: gone.name,
      message: `${table.id} will accept rows that ${gone.name} refused, and nothing takes its place.`,
      fix: '-- Add its replacement in the same migration, or waive this finding.',
      unless: isReplaced,
    };
  },
});
