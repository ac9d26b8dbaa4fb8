import { unique } from '../collections.js';
import type { SeedRows } from './build-model.js';
import type { Slot } from './flows.js';
import { isUniqueColumn } from './kinds.js';
import type { ColumnModel, Model, TableModel } from './model.js';

export const FUTURE = '2090-01-01';
export const PAST = '2020-01-01';
const MAX_LABELS = 10;

const textsIn = (sql: string): string[] =>
  [...sql.matchAll(/'((?:[^']|'')*)'/g)].map(([, text = '']) => text.replaceAll("''", "'"));

/** The values of a check such as `role in ('a', 'b')`. */
function listedByChecks({ table }: TableModel, { name }: ColumnModel): string[] {
  return table.constraints.flatMap(({ expression = '', columns }) =>
    columns.join() === name && /= ANY|= '/.test(expression) && !/<>|~/.test(expression) ? textsIn(expression) : [],
  );
}

/** What the migrations stored in a column. */
export function seededValues({ tableOf, columns }: Model, slot: Slot, seeds: SeedRows): string[] {
  const rows = seeds.get(tableOf.get(slot)?.id ?? '') ?? [];
  return rows.flatMap((row) => row.get(columns.get(slot)?.name ?? '') ?? []);
}

/** A text that a LIKE pattern matches. */
const matchOf = (pattern: string): string => pattern.replaceAll('%', 'x');

/** The values of a column that the code may treat differently. None if it does not branch on the column. */
export function labelsOf(model: Model, table: TableModel, column: ColumnModel, seeds: SeedRows): (string | null)[] {
  const { slot, family, kind, nullable } = column;
  const { tested, assigned, compared, isOrdered, isNullTested } = model.flows.of(slot);
  if (table.bucket || column.generated !== undefined) return [];
  const orNull = nullable && isNullTested ? [null] : [];
  if (kind !== undefined && kind !== slot && !model.ownedKinds.has(kind)) {
    // A reference to a list that belongs to nobody, such as roles or plans.
    const seeded = model.usedSlots.has(slot) ? unique([...tested, ...seededValues(model, kind, seeds)]) : [];
    return seeded.slice(0, MAX_LABELS);
  }
  if (!model.usedSlots.has(slot) || isUniqueColumn({ table: table.table, column })) return [];
  if (family === 'boolean') return ['false', 'true'];
  if (family === 'time') {
    if (isOrdered) return [FUTURE, PAST, ...(nullable ? [null] : [])];
    return nullable && isNullTested ? [null, PAST] : [];
  }
  const type = model.catalog.userType(column.type);
  if (type?.kind === 'enum') {
    const mentioned = type.labels.filter((label) => tested.has(label));
    return [...unique([...type.labels.slice(0, MAX_LABELS), ...mentioned]), ...orNull];
  }
  if (family === 'integer') {
    const limits = [...tested].map(Number).filter((limit) => Number.isInteger(limit) && (!isOrdered || limit > 1));
    return unique(limits.flatMap((limit) => (isOrdered ? [limit - 1, limit, limit + 1] : [limit - 1, limit]))).map(
      String,
    );
  }
  if (family !== 'text' && family !== 'json') return [];
  const nearby = [...compared].flatMap((other) => [
    ...model.flows.of(other).tested,
    ...(model.tableOf.get(other)?.isOwned === false && other !== slot ? seededValues(model, other, seeds) : []),
  ]);
  const copies = [...model.flows.of(slot).copiedTo].flatMap((other) => [...model.flows.of(other).tested]);
  const values = [...tested, ...listedByChecks(table, column), ...nearby, ...copies].map(matchOf);
  if (values.length === 0) return [];
  const usual = column.type.endsWith('[]') ? [] : assigned;
  return [...unique([...values, ...usual]).slice(0, MAX_LABELS), ...orNull];
}
