import { parseTypeName, withoutModifiers } from '@sbtools/schema';
import { identifierOf, tokenize } from '@sbtools/sql/text';
import { builtInCast, isStringType } from '@sbtools/sql/types';

/** An expression of one value, as the pieces of SQL between the mentions of that value. */
export type Conversion = readonly string[];

export const convert = (conversion: Conversion, value: string): string => conversion.join(value);

/** Cuts `sql` at each mention of a column, which is written `qualifier.column` if a qualifier is given. */
export function conversionOf(sql: string, column: string, qualifier?: string): Conversion {
  const tokens = [...tokenize(sql)];
  const textAt = (index: number): string => sql.slice(tokens[index]?.start ?? 0, tokens[index]?.end ?? 0).toLowerCase();
  const pieces: string[] = [];
  let position = 0;
  for (const [index, token] of tokens.entries()) {
    if (identifierOf(sql, token) !== column || ['(', '.'].includes(textAt(index + 1))) continue;
    const isMention = qualifier
      ? textAt(index - 1) === '.' && textAt(index - 2) === qualifier
      : !['.', ':', 'as'].includes(textAt(index - 1));
    if (!isMention) continue;
    pieces.push(sql.slice(position, tokens[qualifier ? index - 2 : index]?.start));
    position = token.end;
  }
  return [...pieces, sql.slice(position)];
}

/** The cast names no length, because an explicit cast would cut a value that the assignment rejects. */
export function plainCast(from: string, to: string): Conversion {
  const target = withoutModifiers(to);
  return withoutModifiers(from) === target ? ['', ''] : ['', `::${target.replace(/^bit\b/, 'varbit')}`];
}

export const isPlainCast = (conversion: Conversion, from: string, to: string): boolean =>
  convert(conversion, '\0') === convert(plainCast(from, to), '\0');

/** Whether a default of one type can stand, as it is, on a column of the other. */
export function assignsItself(from: string, to: string): boolean {
  const [source, target] = [parseTypeName(from), parseTypeName(to)];
  if (source.isArray !== target.isArray) return false;
  const cast = builtInCast(source.name, target.name);
  return source.name === target.name || isStringType(target.name) || cast === 'implicit' || cast === 'assignment';
}

const ZONED = new Set(['timestamptz', 'timetz', 'money']);
const STYLED = new Set(['date', 'timestamp', 'interval', 'bytea']);

/** Whether the cast's result depends on TimeZone, DateStyle or the like, which each client sets for itself. */
export function dependsOnSession(from: string, to: string): boolean {
  const names = [from, to].map((type) => parseTypeName(type).name);
  if (names[0] === names[1]) return false;
  return names.some((name) => ZONED.has(name)) || (names.some((name) => STYLED.has(name)) && names.some(isStringType));
}
