import type { Routine } from './graph/index.js';
import { inputArguments } from './ids.js';
import { KEYWORDS_NEEDING_QUOTES } from './keywords.js';

/** Quotes a name only where PostgreSQL would otherwise fold or misread it. */
export function quoteIdent(name: string): string {
  const isPlain = /^[a-z_][a-z0-9_]*$/.test(name) && !KEYWORDS_NEEDING_QUOTES.has(name);
  return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
}

/** The name that an identifier in SQL stands for. PostgreSQL folds only the ASCII letters of a bare one. */
export function unquoteIdent(identifier: string): string {
  if (identifier.startsWith('"')) return identifier.slice(1, -1).replaceAll('""', '"');
  const lower = identifier.toLowerCase();
  return lower === identifier || !/[\u0080-\uffff]/.test(identifier)
    ? lower
    : identifier.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** The names in a list such as `"$user", public` or `app."Users"`. */
export function splitNames(text: string, separator: ',' | '.'): string[] {
  return (text.match(separator === ',' ? /"(?:[^"]|"")*"|[^,\s]+/g : /"(?:[^"]|"")*"|[^.\s]+/g) ?? []).map(
    unquoteIdent,
  );
}

export const qualifiedName = ({ schema, name }: { schema: string; name: string }): string =>
  `${quoteIdent(schema)}.${quoteIdent(name)}`;

/** A string constant that reads the same whatever `standard_conforming_strings` is. */
export function quoteLiteral(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes('\\') ? `E${quoted.replaceAll('\\', '\\\\')}` : quoted;
}

/** Wraps a body in a dollar quote that nothing in the body can close. */
export function dollarQuote(body: string): string {
  for (let attempt = 0; ; attempt++) {
    const tag = attempt === 0 ? '$$' : `$body${attempt === 1 ? '' : attempt}$`;
    if (`${body}${tag}`.indexOf(tag) === body.length) return `${tag}${body}${tag}`;
  }
}

/** A routine as GRANT, ALTER and DROP name it. */
export function routineSignature(routine: Pick<Routine, 'schema' | 'name' | 'args'>): string {
  const types = inputArguments(routine.args).map((argument) => argument.type);
  return `${qualifiedName(routine)}(${types.join(', ')})`;
}
