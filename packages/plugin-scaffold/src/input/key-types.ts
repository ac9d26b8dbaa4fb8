import { parseTypeName, type Table } from '@sbtools/schema';
import { invalid } from './fragments.js';
import type { KnownSchema } from './known-schema.js';

/** Within a family PostgreSQL compares the types of a foreign key and its target. Between families it cannot. */
const FAMILIES = [
  /^(int[248]|(small|big)?serial[248]?|numeric|float[48])$/,
  /^(text|varchar|bpchar|name)$/,
  /^(date|timestamp(tz)?)$/,
  /^uuid$/,
  /^bool$/,
  /^bytea$/,
];

/** Whether a column of one type certainly cannot refer to one of the other. Domains and the like may. */
export function cannotReference(type: string, referenced: string): boolean {
  const [own = -1, other = -1] = [type, referenced].map((each) => {
    const { name, schema } = parseTypeName(each);
    return schema === undefined ? FAMILIES.findIndex((family) => family.test(name)) : -1;
  });
  return own >= 0 && other >= 0 && own !== other;
}

export interface Reference {
  parent: Table;
  columns: string[];
  types: string[];
}

/** What a foreign key points at: the columns given, or else the primary key. */
export function referenceTo(known: KnownSchema, table: string, given: readonly string[]): Reference {
  const parent = known.table(table);
  const primaryKey = parent.constraints.find(({ type }) => type === 'primary_key')?.columns ?? [];
  const columns = given.length > 0 ? given.map((column) => known.column(parent, column)) : primaryKey;
  if (columns.length === 0 && !parent.uncertain)
    throw invalid(`${parent.id} has no primary key to refer to`, `Name a unique column: ${parent.id}(column).`);
  return {
    parent,
    columns,
    types: columns.flatMap((name) => parent.columns.find((each) => each.name === name)?.type ?? []),
  };
}

/** `table` or `table(a, b)`, as in a flag. */
export function readReference(known: KnownSchema, text: string): Reference {
  const [, name = text, list = ''] = /^(.*?)\s*(?:\((.*)\))?$/s.exec(text.trim()) ?? [];
  return referenceTo(
    known,
    name,
    list
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean),
  );
}
