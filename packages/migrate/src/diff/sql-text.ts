import { MAX_NAME_BYTES, PUBLIC, quoteIdent, quoteLiteral, truncateName, unquoteIdent } from '@sbtools/schema';
import { hashContent } from '@sbtools/sdk';

type Part = string | false | undefined;
type Options = Readonly<Record<string, string>>;

/** Joins the parts of a statement that are there. */
export const words = (...parts: Part[]): string => parts.filter(Boolean).join(' ');

export const nameList = (names: readonly string[]): string => names.map(quoteIdent).join(', ');

export const roleName = (role: string): string => (role === PUBLIC ? 'PUBLIC' : quoteIdent(role));

export const indented = (lines: readonly string[]): string =>
  lines.length === 0 ? '()' : `(\n${lines.map((line) => `  ${line}`).join(',\n')}\n)`;

const optionValue = (value: string): string => (/^(\d+|true|false)$/.test(value) ? value : quoteLiteral(value));

const optionList = (entries: [string, string][]): string =>
  entries.map(([name, value]) => `${name} = ${optionValue(value)}`).join(', ');

export const withOptions = (options: Options | undefined): Part =>
  options && `WITH (${optionList(Object.entries(options))})`;

export const sameOptions = (left: Options = {}, right: Options = {}): boolean =>
  Object.keys({ ...left, ...right }).every((name) => left[name] === right[name]);

/** The RESET and SET clauses that turn one set of storage options into another. */
export function optionChanges(before: Options = {}, after: Options = {}): string[] {
  if (sameOptions(before, after)) return [];
  const removed = Object.keys(before).filter((name) => !Object.hasOwn(after, name));
  // PostgreSQL keeps options in the order that they were set, so all are set again.
  return [
    ...(removed.length > 0 ? [`RESET (${removed.join(', ')})`] : []),
    ...(Object.keys(after).length > 0 ? [`SET (${optionList(Object.entries(after))})`] : []),
  ];
}

/** The OPTIONS clause of a foreign table or of its column: all of `after`, or how it differs from `before`. */
export function foreignOptions(after: Options = {}, before?: Options): Part {
  const items = Object.keys({ ...before, ...after }).flatMap((name) => {
    const [old, value] = [before?.[name], after[name]];
    if (old === value) return [];
    if (value === undefined) return [`DROP ${quoteIdent(name)}`];
    return [words(before && (old === undefined ? 'ADD' : 'SET'), quoteIdent(name), quoteLiteral(value))];
  });
  return items.length > 0 && `OPTIONS (${items.join(', ')})`;
}

/** A name for something that lives only while the plan runs. */
export function interimName(name: string, suffix: string): string {
  if (Buffer.byteLength(`${name}_${suffix}`) <= MAX_NAME_BYTES) return `${name}_${suffix}`;
  const ending = `_${hashContent(name).slice(-6)}_${suffix}`;
  return truncateName(name, MAX_NAME_BYTES - Buffer.byteLength(ending)) + ending;
}

/** A name as PostgreSQL prints it. */
export const NAME = '(?:"(?:[^"]|"")*"|[^\\s".(),]+)';

/** The names in a piece of SQL, as the catalog would hold them. Those inside strings count too. */
export function namesIn(sql: string): Set<string> {
  const found = sql.match(/"(?:[^"\n]|"")+"|[\p{L}_][\p{L}\p{N}_$]*/gu) ?? [];
  return new Set(found.map(unquoteIdent));
}
