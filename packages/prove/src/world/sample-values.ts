import { parseTypeName } from '@sbtools/schema';
import type { Catalog } from '../model/catalog.js';

/** Values that stand nowhere else in the world, so that they are recognised wherever they turn up. */
export interface Seed {
  word: string;
  number: number;
  uuid: string;
}

/** Formats that checks commonly ask for. */
const usualTexts = ({ word, number, uuid }: Seed): string[] => [
  `${word}-${number}`,
  `${word} sample text ${number}`,
  `${word}@example.com`,
  uuid,
  `https://example.com/${word}`,
  `com.example.${word}`,
  `/${word}`,
  `+155555${number}`,
  `#0${number}`,
  `1.0.${number}`,
  `${number}`,
  word.toUpperCase(),
  ...[3, 2, 1].flatMap((length) => [letters(number, length).toUpperCase(), letters(number, length)]),
  letters(number, 8),
  '2030-01',
  '09:00',
];

const letters = (number: number, length: number): string =>
  Array.from({ length }, (_, index) => String.fromCharCode(97 + (Math.floor(number / 26 ** index) % 26))).join('');

/** The constants in SQL as the server prints it. A number brings its neighbours, for `>` and `<`. */
function constantsIn(conditions: readonly string[]): { texts: string[]; numbers: number[] } {
  const sql = conditions.join(' ');
  const texts = [...sql.matchAll(/'((?:[^']|'')*)'/g)].map(([, text = '']) => text.replaceAll("''", "'"));
  const numbers = (sql.match(/(?<![\w.])-?\d+(\.\d+)?(?![\w.])/g) ?? []).map(Number);
  const listed = texts.flatMap((text) => /^\{([\w, -]+)\}$/.exec(text)?.[1]?.split(',') ?? []);
  return { texts: [...texts, ...listed], numbers: numbers.flatMap((number) => [number, number + 1, number - 1]) };
}

/** A text that a simple pattern matches: the first of each choice, and as few repeats as it allows. */
function textMatching(pattern: string, { number }: Seed): string {
  const digit = String(number % 10);
  const oneOf = (set: string): string =>
    /0-9|\\d/.test(set) && !/a-|A-/.test(set) ? digit : (/a-|A-/.exec(set)?.[0][0] ?? set[1] ?? 'a');
  return pattern
    .replace(/\((?:\?:)?([^()|]*)[^()]*\)(\?|\*)?/g, (_group, first, isOptional) => (isOptional ? '' : first))
    .replace(
      /(\[[^\]]+\]|\\.|[^^$])(?:\{(\d+),?\d*\}|([?*])|\+)?|[$^]/g,
      (_piece, atom = '', count = 1, isOptional) => {
        const escaped = atom === '\\d' ? digit : atom === '\\w' || atom === '.' || atom === '%' ? 'a' : atom.slice(-1);
        return isOptional
          ? ''
          : (atom.startsWith('[^') ? 'a' : atom.startsWith('[') ? oneOf(atom) : escaped).repeat(Number(count));
      },
    );
}

/** Texts to try for a type, the most telling first. Some may be invalid. `conditions` are the checks on the value. */
export function sampleValues(catalog: Catalog, typeName: string, seed: Seed, conditions: string[] = []): string[] {
  const { name, isArray, modifiers } = parseTypeName(typeName);
  if (isArray) {
    const items = sampleValues(catalog, typeName.replace(/(\[\d*\])+$/, ''), seed, conditions);
    return [...items.map((item) => `{${JSON.stringify(item)}}`).slice(0, 12), '{}'];
  }
  const type = catalog.userType(typeName);
  if (type?.kind === 'enum') return type.labels;
  if (type?.kind === 'domain') {
    const checks = type.constraints.map(({ expression = '' }) => expression);
    return sampleValues(catalog, type.baseType, seed, [...conditions, ...checks]);
  }
  if (type?.kind === 'composite') return [`(${','.repeat(Math.max(0, type.attributes.length - 1))})`];
  if (type?.kind === 'range' || name.endsWith('range')) return ['[2030-01-01,2030-01-02)', '[1,2)', 'empty', '{}'];

  const { texts, numbers } = constantsIn(conditions);
  const { word, number } = seed;
  const day = (number % 9) + 1;
  if (name === 'uuid') return [seed.uuid];
  if (name === 'bool') return ['false', 'true'];
  if (/^(int\d|float\d|numeric|money|oid)$/.test(name)) return [number, 1, ...numbers, 0, 2, day, 0.5, 100].map(String);
  if (/^(date|timestamp)/.test(name)) return [`2080-01-0${day}`, `2081-01-0${day}`, `2020-01-0${day}`, ...texts];
  if (name.startsWith('time')) return [`0${day}:00`, `1${day}:00`];
  if (name === 'interval') return ['1 hour', '1 day', ...texts];
  if (name.startsWith('json')) {
    const keyed = Object.fromEntries(texts.map((key) => [key, word]));
    return [{ note: word }, [word], keyed, {}, []].map((value) => JSON.stringify(value));
  }
  if (/^(vector|halfvec)$/.test(name)) return [`[${Array(Number(modifiers[0] ?? 3)).fill(1)}]`];
  if (name === 'bit') return ['1'.repeat(Number(modifiers[0] ?? 1))];
  const maxLength = /char$/.test(name) ? Number(modifiers[0] ?? Infinity) : Infinity;
  return [
    word,
    ...texts.map((text) => (/[$%[\\^]/.test(text) ? textMatching(text, seed) : text)),
    ...usualTexts(seed),
    ...[...numbers, maxLength]
      .filter((length) => length > 0 && length <= 1000)
      .map((length) => `${word}-`.padEnd(length, 'a').slice(0, length)),
    ...[`192.0.2.${day}`, '(0,0)', `00:00:5e:00:53:0${day}`, '0/0'],
  ].filter((text) => text.length <= maxLength);
}
