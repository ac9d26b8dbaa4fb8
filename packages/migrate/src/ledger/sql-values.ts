import { quoteLiteral } from '@sbtools/schema';

// The ledger is written with constants, not parameters, so that its rows and the COMMIT take one round trip.

export function constant(value: string | number | boolean | undefined): string {
  if (value === undefined) return 'null';
  return typeof value === 'string' ? quoteLiteral(value) : String(value);
}

export const row = (...values: Parameters<typeof constant>[0][]): string => `(${values.map(constant).join(', ')})`;

/** An expression for a time that reads the same whatever the session's DateStyle is. */
export const epochMs = (column: string): string => `(extract(epoch from ${column}) * 1000)::float8`;

type WithoutNulls<Row> = { [Key in keyof Row]: Exclude<Row[Key], null> };

/** A row whose NULL columns are absent. */
export const withoutNulls = <Row extends object>(found: Row): WithoutNulls<Row> =>
  Object.fromEntries(Object.entries(found).filter(([, value]) => value !== null)) as WithoutNulls<Row>;
