import { quoteIdent, unquoteIdent } from './quoting.js';

/** A type taken apart. A built-in has no `schema`, and its `name` is the catalog's: `int4`, `varchar`. */
export interface TypeParts {
  schema?: string;
  name: string;
  /** What stands in parentheses: `['10', '2']`. */
  modifiers: string[];
  isArray: boolean;
  /** An interval's fields, such as `day to second`. */
  fields?: string;
}

const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ['int2', 'smallint'],
  ['int4', 'integer'],
  ['int8', 'bigint'],
  ['float4', 'real'],
  ['float8', 'double precision'],
  ['bool', 'boolean'],
  ...['varchar', 'numeric', 'bit', 'time', 'timestamp', 'interval', 'json'].map((name) => [name, name] as const),
]);

const CATALOG_NAMES: ReadonlyMap<string, string> = new Map([
  ...[...SPELLINGS].map(([name, spelling]) => [spelling, name] as const),
  ['int', 'int4'],
  ['float', 'float8'],
  ['decimal', 'numeric'],
  ['char', 'bpchar'],
  ['character', 'bpchar'],
  ['character varying', 'varchar'],
  ['bit varying', 'varbit'],
  ['timestamp without time zone', 'timestamp'],
  ['timestamp with time zone', 'timestamptz'],
  ['time without time zone', 'time'],
  ['time with time zone', 'timetz'],
]);

/**
 * The one spelling of a type, which is also valid SQL: `integer`, `varchar(40)`, `timestamptz`, `text[]`,
 * `public."Mood"`. Only built-ins go without a schema.
 */
export function typeName({ schema, name, modifiers, isArray, fields }: TypeParts): string {
  const isBuiltIn = schema === undefined || schema === 'pg_catalog';
  const base = isBuiltIn ? builtInSpelling(name, modifiers) : `${quoteIdent(schema)}.${quoteIdent(name)}`;
  // The catalog stores numeric(10) as numeric(10,0).
  const stored = isBuiltIn && name === 'numeric' && modifiers.length === 1 ? [...modifiers, '0'] : modifiers;
  return `${base}${fields ? ` ${fields}` : ''}${stored.length > 0 ? `(${stored.join(',')})` : ''}${isArray ? '[]' : ''}`;
}

function builtInSpelling(name: string, modifiers: string[]): string {
  // A bare `char` would mean char(1).
  if (name === 'bpchar') return modifiers.length > 0 ? 'char' : 'bpchar';
  return SPELLINGS.get(name) ?? quoteIdent(name);
}

const NAME = '"(?:[^"]|"")+"|[^".([]+';
const TYPE = new RegExp(`^(?:(${NAME})\\.)?(${NAME})(?:\\(([^)]*)\\))?([^[]*)(\\[.*)?$`, 's');

const unquote = (name: string): string => unquoteIdent(name.trim());

/** Takes apart what `typeName` or PostgreSQL's `format_type` printed. */
export function parseTypeName(text: string): TypeParts {
  const [, schema, name = text, modifierList, suffix = '', brackets] = TYPE.exec(text.trim()) ?? [];
  const modifiers = modifierList?.split(',').map((modifier) => modifier.trim()) ?? [];
  const parts = { modifiers, isArray: brackets !== undefined };
  if (schema !== undefined && unquote(schema) !== 'pg_catalog') {
    return { schema: unquote(schema), name: unquote(name), ...parts };
  }
  if (name.startsWith('"')) return { name: unquote(name), ...parts };
  const words = unquote(`${name}${suffix}`).replace(/\s+/g, ' ');
  if (words.startsWith('interval ')) return { name: 'interval', fields: words.slice('interval '.length), ...parts };
  return { name: CATALOG_NAMES.get(words) ?? words, ...parts };
}

export const normalizeTypeName = (text: string): string => typeName(parseTypeName(text));

/** The type as a routine's signature holds it. */
export function withoutModifiers(type: string): string {
  const { schema, name, isArray } = parseTypeName(type);
  return typeName({ schema, name, isArray, modifiers: [] });
}

/** Files cannot always tell which schema an extension's type is in, so a missing schema matches any. */
export function isSameType(left: string, right: string): boolean {
  if (left === right) return true;
  const [first, second] = [parseTypeName(left), parseTypeName(right)];
  if (first.schema !== undefined && second.schema !== undefined) return typeName(first) === typeName(second);
  return typeName({ ...first, schema: undefined }) === typeName({ ...second, schema: undefined });
}
