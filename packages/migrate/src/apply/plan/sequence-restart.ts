import { qualifiedName, type Sequence } from '@sbtools/schema';
import type { Change } from '@sbtools/sql/changes';
import type { Catalog, FoldEvent } from '@sbtools/sql/fold';

function restarted(change: Change, catalog: Catalog): Sequence | undefined {
  if (change.kind === 'alterSequence') return change.clauses.restart ? catalog.sequence(change.sequence) : undefined;
  if (change.kind !== 'alterTable' || change.action !== 'setIdentity' || !change.sequence.restart) return undefined;
  const table = catalog.table(change.table);
  const name = table?.columns.find((column) => column.name === change.column)?.identitySequence?.name;
  return name === undefined ? undefined : catalog.sequence({ schema: table?.schema, name });
}

/** For a RESTART of one of the target's sequences: a query that gives a row if it would hand out a value a second time. */
export function reusedValuesQuery({
  change,
  catalog,
  text,
}: FoldEvent): { sequence: Sequence; query: string } | undefined {
  const sequence = restarted(change, catalog);
  if (!sequence || sequence.origin) return undefined;
  const value = /\brestart\s+(?:with\s+)?([-+]?\d+)/i.exec(text())?.[1] ?? sequence.start;
  const isPassed = `last_value ${String(sequence.increment).startsWith('-') ? '<=' : '>='} ${value}`;
  return { sequence, query: `select from ${qualifiedName(sequence)} where is_called and ${isPassed}` };
}
