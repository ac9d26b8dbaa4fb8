import { type CompiledQuery, column, count, createDb, notExists, type Query, raw, table } from '@sbtools/query';
import { parseTypeName, quoteIdent } from '@sbtools/schema';
import type { Probe, ProbeSource } from './probes.js';

type Rows = Query<'rows', Record<string, unknown>>;

function rowsOf({ table: { schema, name }, columns }: ProbeSource, alias: string): Rows {
  const all = createDb({ rows: table<Record<string, unknown>>(name, schema) }).rows.query();
  const renamed = all.select(({ rows }) =>
    Object.fromEntries(columns.map(([onTarget, inStep]) => [inStep, column(rows, onTarget)])),
  );
  return all.fromSubquery(renamed, [], alias);
}

const INTEGER_BITS: ReadonlyMap<string, number> = new Map(Object.entries({ int2: 15, int4: 31, int8: 63 }));

/** A condition for the values that a type refuses. Where there is none to write, the cast itself fails on the first. */
function rejectedByTypeSql(value: string, type: string): string {
  const { name, modifiers, isArray } = parseTypeName(type);
  const [size, scale = 0] = modifiers.map(Number);
  if (!isArray && size !== undefined && ['varchar', 'bpchar'].includes(name))
    return `length(rtrim((${value})::text)) > ${size}`;
  const cast = `num_nulls((${value})::${type}) > 1`;
  const bits = isArray ? undefined : INTEGER_BITS.get(name);
  const number = `(${value})::text::numeric`;
  const tooLarge = bits
    ? `round(${number}) not between ${-(2n ** BigInt(bits))} and ${2n ** BigInt(bits) - 1n}`
    : !isArray && name === 'numeric' && size !== undefined && `abs(round(${number}, ${scale})) >= 1e${size - scale}`;
  return tooLarge
    ? `case when (${value})::text !~ '^-?[0-9]+[.]?[0-9]*$' then ${cast} when ${tooLarge} then true else ${cast} end`
    : cast;
}

/** Gives one row with the column `count`. */
export function probeQuery(check: NonNullable<Probe['query']>): CompiledQuery {
  const source = rowsOf(check.source, check.source.alias);
  const counted = (rows: Rows, condition: string): CompiledQuery =>
    rows
      .where(() => raw(condition))
      .count()
      .toSQL();
  const hasNoNull = (keys: readonly string[]): string => `num_nulls(${keys.join(', ')}) = 0`;
  switch (check.kind) {
    case 'rows':
      return counted(source, check.where);
    case 'conversion':
      return counted(source, rejectedByTypeSql(check.value, check.type));
    case 'duplicates': {
      const groups = source
        .where(() => raw(check.where ?? 'true'))
        .where(() => raw(check.nullsNotDistinct ? 'true' : hasNoNull(check.keys)))
        .groupBy(() => check.keys.map((key) => raw(key)))
        .having(() => count().gt(1))
        .select(() => ({ size: count() }));
      return source
        .fromSubquery(groups, [], 'groups')
        .select(() => ({ count: raw('coalesce(sum(size), 0)') }))
        .toSQL();
    }
    case 'orphans': {
      const orphans = source.where(({ rows: child }) =>
        notExists(
          check.parent.columns.reduce(
            (parents, [, key], index) =>
              parents.where(({ rows }) => column(rows, key).eq(column(child, check.columns[index] ?? key))),
            rowsOf(check.parent, 'parent'),
          ),
        ),
      );
      return counted(orphans, hasNoNull(check.columns.map(quoteIdent)));
    }
  }
}
