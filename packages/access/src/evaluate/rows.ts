import type { GuardedRow } from './frame.js';
import { firstOf, type Item, NULL, recordOf, tupleOf, type Value, valuesIn } from './value.js';

/** A row of one column is that column's value. */
export const itemOf = ({ when, row }: GuardedRow): Item => ({
  when,
  value: row.columns.length === 1 ? (valuesIn(row)[0] ?? NULL) : recordOf(row),
});

export const scalarOf = (rows: readonly GuardedRow[]): Value => firstOf(rows.map(itemOf));

export const renamed = (rows: readonly GuardedRow[], names: readonly string[] | undefined): GuardedRow[] =>
  rows.map(({ when, row }) => ({
    when,
    row: names
      ? tupleOf(
          row.columns.map((column, at) => names[at] ?? column),
          valuesIn(row),
        )
      : row,
  }));
