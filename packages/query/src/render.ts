import { quoteLiteral } from '@sbtools/schema';

/** What a piece of SQL needs to know about the statement round it. */
export interface Context {
  /** Gives the SQL that stands for a value: its parameter, or its literal. */
  bind(value: unknown): string;
  /** The aliases of the enclosing queries, which a subquery must not take again. */
  aliases: readonly string[];
}

export interface CompiledQuery {
  sql: string;
  params: unknown[];
}

/** Anything that can be written as SQL. Values are bound as the text is written, so their numbers are always in order. */
export abstract class Fragment {
  abstract render(context: Context): string;

  toSQL(): CompiledQuery {
    const params: unknown[] = [];
    return { sql: this.render({ aliases: [], bind: (value) => `$${params.push(value)}` }), params };
  }

  /** With values as escaped literals, for DDL such as a policy or a view, which takes no parameters. */
  toLiteralSQL(): string {
    return this.render({ aliases: [], bind: literalOf });
  }
}

export const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array)
    return `\\x${Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
  if (!Array.isArray(value)) return typeof value === 'object' ? JSON.stringify(value) : String(value);
  const element = (item: unknown): string => {
    if (item === null || item === undefined) return 'NULL';
    return Array.isArray(item) ? textOf(item) : `"${textOf(item).replace(/["\\]/g, '\\$&')}"`;
  };
  return `{${value.map(element).join(',')}}`;
}

function literalOf(value: unknown): string {
  if (value === null) return 'NULL';
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  // A bare minus could join an operator before it and begin a comment.
  if (typeof value === 'bigint' || Number.isFinite(value)) return Number(value) < 0 ? `(${value})` : String(value);
  const text = textOf(value);
  if (text.includes('\0')) throw new TypeError('PostgreSQL text cannot hold a NUL character');
  return quoteLiteral(text);
}

/** Comments, strings and names, in which a dollar sign is only text, and then a parameter. */
const TOKEN =
  /--[^\n]*|\/\*[\s\S]*?\*\/|[eE]'(?:[^'\\]|\\[\s\S]|'')*'|'(?:[^']|'')*'|"(?:[^"]|"")*"|(\$(?:[\p{L}_][\p{L}\d_]*)?\$)[\s\S]*?\1|[\p{L}_][\p{L}\d_$]*|\$(\d+)/gu;

/** Fits hand-written SQL, whose parameters count from $1, into a larger statement. */
export function renderRaw(text: string, params: readonly unknown[], context: Context): string {
  const bound = new Map<number, string>();
  const sql = text.trim().replace(/;$/, '');
  return sql.replace(TOKEN, (token, _tag, digits: string | undefined, offset: number) => {
    if (token.startsWith('--') && offset + token.length === sql.length) return `${token}\n`;
    if (digits === undefined) return token;
    const number = Number(digits);
    if (params[number - 1] === undefined)
      throw new RangeError(`The SQL uses $${number}, but no value was given for it`);
    if (!bound.has(number)) bound.set(number, context.bind(params[number - 1]));
    return bound.get(number) ?? token;
  });
}
