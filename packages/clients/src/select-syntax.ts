// The query strings of PostgREST, after its ApiRequest/QueryParams.hs, reduced to the names that they hold.
import { HOLE } from './request.js';

export type SelectItem =
  | { kind: 'star' }
  | { kind: 'column'; name: string; alias?: string }
  | { kind: 'embed'; name: string; alias?: string; hint?: string; items: SelectItem[] }
  | { kind: 'unread' };

const NAME = String.raw`"[^"]*"|[\p{L}\p{N}_$]+(?:-(?!>)[\p{L}\p{N}_$]+)*`;
const ALIAS = `(?:(${NAME}):(?!:))?`;
const EMBED = new RegExp(String.raw`^(?:\.\.\.)?${ALIAS}(${NAME})((?:!(?:${NAME}))*)\((.*)\)$`, 'su');
const FIELD = new RegExp(String.raw`^${ALIAS}(${NAME})(?:$|->|::|\.(?:sum|avg|count|min|max)\(\))`, 'u');
const ROW_COUNT = new RegExp(String.raw`^${ALIAS}count(?:\(\))?(?:::\w+)?$`, 'u');
const PATH = new RegExp(String.raw`^(?:(?:${NAME})\.)*(?:${NAME})(?=$|->)`, 'u');

const unquoted = (name: string): string => (name.startsWith('"') ? name.slice(1, -1) : name);

/** Splits at the commas outside quotes and brackets. */
function splitList(text: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [piece] of text.matchAll(/"[^"]*"|./gs)) {
    if (piece === '(' || piece === '{') depth++;
    if (piece === ')' || piece === '}') depth--;
    if (piece === ',' && depth === 0) items.push('');
    else items[items.length - 1] += piece;
  }
  return items.filter((item) => item !== '');
}

/** postgrest-js removes all white space outside double quotes before it sends a select string. */
export const parseSelect = (text: string): SelectItem[] =>
  splitList(text.replace(/("[^"]*")|\s+/g, '$1')).flatMap((item): SelectItem | [] => {
    if (item === '*') return { kind: 'star' };
    if (ROW_COUNT.test(item)) return [];
    const [, alias, name, options = '', inner = ''] = EMBED.exec(item) ?? [];
    if (name !== undefined) {
      const hint = options.split('!').find((option) => !['', 'inner', 'left'].includes(option));
      return {
        kind: 'embed',
        name: unquoted(name),
        alias: alias && unquoted(alias),
        hint: hint && unquoted(hint),
        items: parseSelect(inner),
      };
    }
    const [, label, column] = FIELD.exec(item) ?? [];
    return column === undefined
      ? { kind: 'unread' }
      : { kind: 'column', name: unquoted(column), alias: label && unquoted(label) };
  });

/** The embeds and then the column that a filter or an ordering names, without any JSON path. Undefined if it cannot be read. */
export function parsePath(text: string): string[] | undefined {
  const [path] = PATH.exec(text.trim().replace(/^([^(]+)\((.*)\)$/, '$1.$2')) ?? [];
  return path?.match(new RegExp(NAME, 'gu'))?.map(unquoted);
}

/** The columns of an `or` filter, such as `done.is.null,and(id.gt.3,meta->>a.eq.1)`. */
export const columnsOfLogic = (text: string): string[] =>
  splitList(text).flatMap((condition) => {
    const [, inner] = /^\s*(?:not\.)?(?:and|or)\s*\((.*)\)\s*$/s.exec(condition) ?? [];
    if (inner !== undefined) return columnsOfLogic(inner);
    const [, column = HOLE] = new RegExp(String.raw`^\s*(${NAME})(?:\.|->)`, 'u').exec(condition) ?? [];
    return column;
  });
