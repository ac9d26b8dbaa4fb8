import { quoteIdent, quoteLiteral } from '@sbtools/schema';
import { portableRegExp } from './operators.js';
import { arrayOf, fromText, isUnknown, textOf, UNKNOWN, type Value } from './values.js';

const identifier = (value: Value): string => quoteIdent(textOf(value));
const literal = (value: Value): string => (value === null ? 'NULL' : quoteLiteral(textOf(value)));

function format([template = null, ...args]: readonly Value[]): Value {
  if (typeof template !== 'string') return template === null ? null : UNKNOWN;
  let next = 0;
  const text = template.replace(/%(?:(\d+)\$)?([sIL%])/g, (_, position: string | undefined, type: string) => {
    if (type === '%') return '%';
    if (position !== undefined) next = Number(position) - 1;
    const value = args[next++] ?? null;
    return type === 'I' ? identifier(value) : type === 'L' ? literal(value) : textOf(value);
  });
  return fromText(text);
}

function joinArray(array: Value, separator: Value): Value {
  const elements = arrayOf(array);
  return Array.isArray(elements)
    ? fromText(
        elements
          .filter((each) => each !== null)
          .map(textOf)
          .join(textOf(separator)),
      )
    : elements;
}

function lengthOf(array: Value, ifEmpty: 0 | null): Value {
  const elements = arrayOf(array);
  return Array.isArray(elements) ? elements.length || ifEmpty : elements;
}

/** Functions that can make something of a NULL or an unknown. */
const LENIENT = new Map<string, (args: readonly Value[]) => Value>([
  ['format', format],
  ['concat', (args) => joinArray([...args], '')],
  ['concat_ws', ([separator = '', ...args]) => joinArray(args, separator)],
  ['array_to_string', ([array = null, separator = '']) => joinArray(array, separator)],
  ['quote_ident', ([value = null]) => (value === null ? null : fromText(identifier(value)))],
  ['quote_literal', ([value = null]) => (value === null ? null : fromText(literal(value)))],
  ['quote_nullable', ([value = null]) => fromText(literal(value))],
  ['array_length', ([array = null]) => lengthOf(array, null)],
  ['array_upper', ([array = null]) => lengthOf(array, null)],
  ['array_lower', ([array = null]) => (typeof lengthOf(array, null) === 'number' ? 1 : lengthOf(array, null))],
  ['cardinality', ([array = null]) => lengthOf(array, 0)],
  [
    'array_append',
    ([array = null, value = null]) => (Array.isArray(array) || array === null ? [...(array ?? []), value] : UNKNOWN),
  ],
]);

const MAX_PADDING = 1000;

const ON_TEXT = new Map<string, (text: string, second: string, third?: string, fourth?: string) => Value>([
  ['lower', (text) => text.toLowerCase()],
  ['upper', (text) => text.toUpperCase()],
  ['initcap', (text) => text.toLowerCase().replace(/(?<![\p{L}\d])\p{L}/gu, (letter) => letter.toUpperCase())],
  ['length', (text) => [...text].length],
  ['btrim', (text, characters) => (characters ? UNKNOWN : text.trim())],
  ['replace', (text, from, to = '') => (from ? text.split(from).join(to) : text)],
  ['left', (text, count) => text.slice(0, Number(count))],
  ['right', (text, count) => (Number(count) === 0 ? '' : text.slice(-Number(count)))],
  [
    'lpad',
    (text, width, fill = ' ') =>
      Number(width) > MAX_PADDING ? UNKNOWN : text.padStart(Number(width), fill).slice(0, Number(width)),
  ],
  [
    'split_part',
    (text, separator, position) => text.split(separator).at(Number(position) - Number(Number(position) > 0)) ?? '',
  ],
  ['string_to_array', (text, separator) => (text ? text.split(separator) : [])],
  ['starts_with', (text, prefix) => text.startsWith(prefix)],
  ['strpos', (text, part) => text.indexOf(part) + 1],
  ['position', (text, part) => text.indexOf(part) + 1],
  ['substr', substring],
  ['substring', substring],
  ['regexp_replace', replaceMatches],
]);

function substring(text: string, from: string, count?: string): Value {
  return /^[1-9]\d*$/.test(from)
    ? text.slice(Number(from) - 1).slice(0, count === undefined ? undefined : Number(count))
    : UNKNOWN;
}

function replaceMatches(text: string, pattern: string, replacement = '', flags = ''): Value {
  const expression = portableRegExp(pattern, flags);
  return expression
    ? text.replace(expression, replacement.replaceAll('$', '$$$$').replace(/\\([\d&])/g, '$$$1'))
    : UNKNOWN;
}

/** The result of one of PostgreSQL's text and array functions, if it is one that is known here. */
export function callTextFunction(name: string, args: readonly Value[]): Value | undefined {
  const lenient = LENIENT.get(name);
  if (lenient) return lenient(args);
  const strict = ON_TEXT.get(name);
  if (!strict || args.includes(null)) return strict && null;
  const [text = '', second = '', third, fourth] = args.map(textOf);
  const result = args.some(isUnknown) ? UNKNOWN : strict(text, second, third, fourth);
  return typeof result === 'string' ? fromText(result) : result;
}
