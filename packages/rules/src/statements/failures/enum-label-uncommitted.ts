import { isAtomic } from '@sbtools/runners';
import { parseTypeName, quoteLiteral, type Table } from '@sbtools/schema';
import type { Change, LiteralUse } from '@sbtools/sql/changes';
import { defineRule, type Rule } from '../../define-rule.js';

export const enumLabelUncommitted: Rule = defineRule({
  code: 'ENUM_LABEL_UNCOMMITTED',
  severity: 'error',
  category: 'broken',
  target: 'statement',
  on: ['alterTable', 'createTable', 'createIndex', 'createView', 'createPolicy', 'alterPolicy', 'data'],
  check({ change, catalog, transaction, step, settings, facts, runner, isOld }) {
    if (!transaction.hasLabels) return undefined;
    const table = 'table' in change ? catalog.table(change.table) : undefined;
    for (const { value, type, column } of literalsOf(change, table)) {
      const written = type ?? table?.columns.find(({ name }) => name === column)?.type;
      // A column that no migration makes may have any of the types that no migration makes.
      const mayBeOutside = (id: string): boolean =>
        !catalog.type(id) &&
        (written === undefined ? table?.columnsUnknown === true : id === catalog.idFor(parseTypeName(written)));
      const [outsideId] = [...transaction.labels].find(([id, labels]) => labels.has(value) && mayBeOutside(id)) ?? [];
      const found =
        catalog.type(written ?? '') ?? (outsideId === undefined ? undefined : { id: outsideId, origin: undefined });
      const pendingWith = found && transaction.earlierLabel(found.id, value);
      if (pendingWith) {
        return {
          severity: 'warning',
          objectId: found.id,
          variant: value,
          pendingWith,
          message: `${runner.title} runs all pending files in one transaction, and ${quoteLiteral(value)} is added to ${found.id} in ${pendingWith}. If they are deployed together, this fails.`,
          fix: `-- Deploy ${pendingWith} first, or end it with COMMIT; and BEGIN;`,
        };
      }
      // PostgreSQL 17 allows it for a type made in the same transaction.
      if (!found || !transaction.labels.get(found.id)?.has(value) || (!isOld(found) && settings.postgresVersion >= 17))
        continue;
      const isCertain =
        written !== undefined &&
        (step.inTransactionBlock || isAtomic(facts.execution)) &&
        !step.conditional &&
        !step.guarded;
      return {
        severity: isCertain ? 'error' : 'warning',
        objectId: found.id,
        variant: value,
        message: `${quoteLiteral(value)} was added to ${found.id} in this transaction, and cannot be used until that commits.`,
        fix: `-- Move this to a later migration:\n${step.text()};`,
      };
    }
    return undefined;
  },
});

/** The string constants in a change, each with the type or column that decides how it is read. */
function literalsOf(change: Change, table: Table | undefined): LiteralUse[] {
  const found: LiteralUse[] = [];
  const pending: unknown[] = [change];
  for (const value of pending) {
    if (typeof value !== 'object' || value === null) continue;
    const { literals = [], default: fallback, type, column } = value as Holder;
    found.push(...literals);
    const label = /^'([^']*)'$/.exec(fallback?.text ?? '')?.[1];
    if (label !== undefined)
      found.push({ value: label, type: type ?? table?.columns.find(({ name }) => name === column)?.type });
    pending.push(...Object.values(value));
  }
  return found;
}

/** The fields that matter, wherever in a change they stand. */
interface Holder {
  literals?: LiteralUse[];
  default?: { text: string };
  type?: string;
  column?: unknown;
}
