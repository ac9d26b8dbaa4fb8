import type { Table } from '@sbtools/schema';
import type { DataChange } from '../changes/index.js';
import { identifierOf, tokenize } from '../text/lexer.js';

// What lets PostgreSQL skip a scan. These read tokens, so the planner can ask without a parser.

/** Names lose their quotes, and constants keep theirs. */
export const wordsOf = (sql: string): string[] =>
  [...tokenize(sql)]
    .filter(({ kind }) => kind !== 'comment')
    .map((token) => identifierOf(sql, token) ?? sql.slice(token.start, token.end));

/** The parts of a condition that must each hold, as words without parentheses. */
function conjunctsOf(words: string[]): string[][] {
  const parts: string[][] = [[]];
  let [depth, closings] = [0, 0];
  for (const word of words) {
    if (word === '(') depth++;
    if (word === ')' && --depth === 0) closings++;
    if (depth === 0 && word === 'or') return [];
    if (depth === 0 && word === 'and') parts.push([]);
    else parts.at(-1)?.push(word);
  }
  if (parts.length > 1) return parts.flatMap(conjunctsOf);
  const isWrapped = words[0] === '(' && words.at(-1) === ')' && closings === 1;
  return isWrapped ? conjunctsOf(words.slice(1, -1)) : [words.filter((word) => word !== '(' && word !== ')')];
}

const validatedChecks = (table: Table): string[][] =>
  table.constraints.flatMap(({ type, notValid, expression }) =>
    type === 'check' && !notValid && expression ? conjunctsOf(wordsOf(expression)) : [],
  );

/** Whether the column is NOT NULL already, or a validated check says so. */
export function isProvedNotNull(table: Table, column: string): boolean {
  if (table.columns.find(({ name }) => name === column)?.nullable === false) return true;
  const forms = [`${column} is not null`, `${column} notnull`, `not ${column} is null`];
  return validatedChecks(table).some((words) => forms.includes(words.join(' ')));
}

/** Whether the table's validated checks name the partition key and every limit of the bound. */
export function isProvedInBound(partition: Table, parent: Table, bound: string): boolean {
  const keys = parent.columns
    .map(({ name }) => name)
    .filter((name) => wordsOf(parent.partitionKey ?? '').includes(name));
  const bare = (word: string): string => word.replaceAll("'", '');
  const stated = validatedChecks(partition)
    .filter((words) => keys.some((key) => words.includes(key)))
    .flat()
    .map(bare);
  const limits = wordsOf(bound)
    .filter((word) => /^['\d]/.test(word))
    .map(bare);
  if (limits.length === 0 || /modulus/i.test(bound) || !keys.every((key) => isProvedNotNull(partition, key)))
    return false;
  return /\bfrom\b/i.test(bound)
    ? limits.every((limit) => stated.includes(limit))
    : limits.some((limit) => stated.includes(limit));
}

/** Whether a write picks its rows by constant values of a unique key. */
export function isLookup({ where }: DataChange, table: Table): boolean {
  const keys = [
    ...table.constraints.filter(({ type }) => type === 'primary_key' || type === 'unique'),
    ...table.indexes.filter((index) => index.unique && !index.predicate),
  ];
  const pinned = conjunctsOf(wordsOf(where?.text ?? '')).flatMap((words) => {
    const [column = '', operator, ...values] = words[1] === '.' ? words.slice(2) : words;
    return (operator === '=' || operator === 'in') && /^['\d]/.test(values[0] ?? '') ? column : [];
  });
  return keys.some(({ columns }) => columns.every((column) => pinned.includes(column)));
}
