import { type Column, objectId, parseTypeName, type UserType } from '@sbtools/schema';
import { CAROL, type Person } from './people.js';

/** Values that would make Alice more than an ordinary user, and so prove nothing. They are tried last. */
export const PRIVILEGED = /admin|super|owner|staff|moderator|manager|root|operator/i;

const TEXT_BY_NAME: ReadonlyArray<readonly [RegExp, (person: Person) => string]> = [
  [/email/, ({ email }) => email],
  [/url|link|website/, ({ name }) => `https://example.com/${name}`],
  [/phone/, ({ number }) => `+1555555${number}`],
  [/(^|_)id$|_by$|^owner$/, ({ id }) => id],
];

/** Formats that checks commonly ask for. */
const usualTexts = ({ name, number, id, email }: Person): string[] => [
  name,
  `${name}-${number}`,
  `${name}_${number}`,
  `${name} sample text ${number}`,
  email,
  id,
  `https://example.com/${name}`,
  `com.example.${name}`,
  `/${name}`,
  `+1555555${number}`,
  `#00${number}`,
  `1.0.${number}`,
  `${number}`,
  `0${number}`,
  ...[3, 2, 1].map((length) => name.slice(0, length).toUpperCase()),
  name.slice(0, 2),
  `${name.toUpperCase()}${number}`,
  '2030-01',
  '09:00',
];

/** The constants in SQL as the server prints it. A number brings its neighbours, for `>` and `<`. */
function constantsIn(conditions: readonly string[]): { texts: string[]; numbers: number[] } {
  const sql = conditions.join(' ');
  const texts = [...sql.matchAll(/'((?:[^']|'')*)'/g)].map(([, text = '']) => text.replaceAll("''", "'"));
  const numbers = (sql.match(/(?<![\w.])-?\d+(\.\d+)?(?![\w.])/g) ?? []).map(Number);
  const listed = texts.flatMap((text) => /^\{([\w, -]+)\}$/.exec(text)?.[1]?.split(',') ?? []);
  return { texts: [...texts, ...listed], numbers: numbers.flatMap((number) => [number, number + 1, number - 1]) };
}

/** A text that a simple pattern matches: the first of each choice, and as few repeats as it allows. */
function matching(pattern: string, { number }: Person): string {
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

export interface Wanted {
  column: Pick<Column, 'name' | 'type'>;
  person: Person;
  /** Whether it is a key, which must differ between people. */
  isKey: boolean;
  /** The checks on it, as a source of constants. */
  conditions: readonly string[];
}

/** Texts to try for a column, the most natural first. Some may be invalid for its type. */
export function sampleValues(wanted: Wanted, types: ReadonlyMap<string, UserType>): string[] {
  const { column, person, isKey, conditions } = wanted;
  const { schema, name, isArray, modifiers } = parseTypeName(column.type);
  const as = (type: string, more: string[] = []): string[] =>
    sampleValues({ ...wanted, column: { ...column, type }, conditions: [...conditions, ...more] }, types);
  if (isArray) return ['{}', ...as(column.type.slice(0, -2)).map((item) => `{${JSON.stringify(item)}}`)];

  const type = schema === undefined ? undefined : types.get(objectId(schema, name));
  if (type?.kind === 'enum') return leastPrivilegedFirst(type.labels);
  if (type?.kind === 'domain')
    return as(
      type.baseType,
      type.constraints.map(({ expression = '' }) => expression),
    );
  if (type?.kind === 'composite') return [`(${','.repeat(Math.max(0, type.attributes.length - 1))})`];
  if (type?.kind === 'range' || name.endsWith('range')) return ['[2030-01-01,2030-01-02)', '[1,2)', 'empty', '{}'];

  const { texts, numbers } = constantsIn(conditions);
  const day = person.number % 10;
  if (name === 'uuid')
    return [person.id, ...[1, 2, 3, 4, 5, 6].map((index) => person.id.replace('-0000-', `-000${index}-`)), CAROL.id];
  if (name === 'bool') return ['false', 'true'];
  if (/^(int\d|float\d|numeric|money|oid)$/.test(name))
    return [isKey ? person.number : 1, ...numbers, 1, 0, 2, day, 0.5, 100].map(String);
  if (/^(date|timestamp)/.test(name)) return [`2030-01-0${day}`, `2031-01-0${day}`, `2020-01-0${day}`, ...texts];
  if (name.startsWith('time')) return [`0${day}:00`, `1${day}:00`];
  if (name === 'interval') return ['1 hour', '1 day', ...texts];
  if (name.startsWith('json')) {
    return [
      '{}',
      '[]',
      JSON.stringify(Object.fromEntries(texts.map((key) => [key, person.name]))),
      JSON.stringify([person.name]),
    ];
  }
  if (/^(vector|halfvec)$/.test(name)) return [`[${Array(Number(modifiers[0] ?? 3)).fill(1)}]`];
  if (name === 'bit') return ['1'.repeat(Number(modifiers[0] ?? 1))];
  const byName = TEXT_BY_NAME.find(([pattern]) => pattern.test(column.name.toLowerCase()))?.[1](person);
  return [
    byName ?? person.name,
    ...leastPrivilegedFirst(texts.flatMap((text) => (/[$%[\\^]/.test(text) ? [matching(text, person)] : [text]))),
    ...usualTexts(person),
    ...numbers
      .filter((length) => length > 0 && length <= 1000)
      .map((length) => person.name.padEnd(length, 'a').slice(0, length)),
    ...[`192.0.2.${day}`, '(0,0)', `00:00:5e:00:53:0${day}`, '0/0'],
  ];
}

const leastPrivilegedFirst = (values: readonly string[]): string[] =>
  values.toSorted((left, right) => Number(PRIVILEGED.test(left)) - Number(PRIVILEGED.test(right)));
