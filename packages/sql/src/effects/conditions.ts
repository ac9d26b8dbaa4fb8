import { identifierOf, tokenize } from '../text/lexer.js';

// The little logic that PostgreSQL's own proofs use. It reads tokens, so the planner can ask without a parser.

/** Each comparison, with its negation and its mirror image. */
const COMPARISONS = {
  '=': ['<>', '='],
  '<>': ['=', '<>'],
  '<': ['>=', '>'],
  '<=': ['>', '>='],
  '>': ['<=', '<'],
  '>=': ['<', '<='],
} as const;
type Comparison = keyof typeof COMPARISONS;

export type Condition =
  | { is: 'and' | 'or'; parts: Condition[] }
  | { is: 'null' | 'notNull'; of: string }
  | { is: Comparison; of: string; value: string }
  | { is: 'unknown' };

const UNKNOWN: Condition = { is: 'unknown' };

const isComparison = (word: string): word is Comparison => Object.hasOwn(COMPARISONS, word);

/** Names lose their quotes, and constants keep theirs. */
export const wordsOf = (sql: string): string[] =>
  [...tokenize(sql)]
    .filter(({ kind }) => kind !== 'comment')
    .map((token) => identifierOf(sql, token) ?? sql.slice(token.start, token.end));

/** The same, with each comparison and cast as one word. */
export function termsOf(sql: string): string[] {
  const terms: string[] = [];
  for (const word of wordsOf(sql)) {
    const pair = `${terms.at(-1)}${word}`;
    if (['<=', '>=', '<>', '!=', '::'].includes(pair)) terms.splice(-1, 1, pair);
    else terms.push(word);
  }
  return terms;
}

/** Splits outside brackets and CASE, and never at the AND of a BETWEEN. */
export function splitAt(words: string[], separator: string): string[][] {
  const parts: string[][] = [[]];
  let [depth, inBetween] = [0, false];
  for (const word of words) {
    if (['(', '[', 'case'].includes(word)) depth++;
    if ([')', ']', 'end'].includes(word)) depth--;
    if (depth === 0 && word === separator && !(inBetween && word === 'and')) parts.push([]);
    else parts.at(-1)?.push(word);
    if (depth === 0 && (word === 'between' || word === 'and')) inBetween = word === 'between';
  }
  return parts;
}

export function unwrapped(words: string[]): string[] {
  let depth = 0;
  const closing = words.findIndex((word) => {
    depth += Number(word === '(') - Number(word === ')');
    return depth === 0;
  });
  return words[0] === '(' && closing === words.length - 1 ? unwrapped(words.slice(1, -1)) : words;
}

/** A column or an expression, without its table. */
export const operandOf = (words: string[]): string =>
  unwrapped(words)
    .filter((word, index, all) => word !== '.' && all[index + 1] !== '.')
    .join(' ');

/** A constant's value, without its quotes and its type. A date equals its midnight. */
export function constantOf(words: string[]): string | undefined {
  const text = unwrapped(words).join(' ');
  const [, quoted, bare] = /^(?:[a-z ]*'(.*)'|((?:- )?\d[\d.]*|true|false))(?: :: [\w .]+)?$/s.exec(text) ?? [];
  return quoted?.replace(/[ T]00:00(:00)?(\+00(:00)?|Z)?$/, '') ?? bare?.replace(' ', '');
}

export function compared(of: string, is: Comparison, words: string[]): Condition {
  const value = constantOf(words);
  return value === undefined ? UNKNOWN : { is, of, value };
}

export const oneOf = (of: string, list: string[]): Condition => ({
  is: 'or',
  parts: splitAt(unwrapped(list), ',').map((item) =>
    item.join() === 'null' ? { is: 'null', of } : compared(of, '=', item),
  ),
});

export function negated(condition: Condition): Condition {
  if ('parts' in condition) return { is: condition.is === 'and' ? 'or' : 'and', parts: condition.parts.map(negated) };
  if ('value' in condition) return { ...condition, is: COMPARISONS[condition.is][0] };
  return 'of' in condition ? { ...condition, is: condition.is === 'null' ? 'notNull' : 'null' } : UNKNOWN;
}

export function conditionOf(written: string[]): Condition {
  const words = unwrapped(written);
  for (const is of ['or', 'and'] as const) {
    const parts = splitAt(words, is);
    if (parts.length > 1) return { is, parts: parts.map(conditionOf) };
  }
  if (words[0] === 'not') return negated(conditionOf(words.slice(1)));
  for (const operator of ['is', 'notnull', 'between', 'in', '!=', ...Object.keys(COMPARISONS)]) {
    const [left, right] = splitAt(words, operator);
    if (!left || !right) continue;
    const isNegated = left.at(-1) === 'not';
    const test = testOf(isNegated ? left.slice(0, -1) : left, operator === '!=' ? '<>' : operator, right);
    return isNegated ? negated(test) : test;
  }
  return UNKNOWN;
}

function testOf(left: string[], operator: string, right: string[]): Condition {
  const of = operandOf(left);
  if (operator === 'in') return oneOf(of, right);
  if (operator === 'between') {
    const [low = [], high = []] = splitAt(right, 'and');
    return { is: 'and', parts: [compared(of, '>=', low), compared(of, '<=', high)] };
  }
  if (operator === '=' && right[0] === 'any') return oneOf(of, right.slice(right.indexOf('[') + 1, right.indexOf(']')));
  if (isComparison(operator)) {
    return constantOf(left) === undefined
      ? compared(of, operator, right)
      : compared(operandOf(right), COMPARISONS[operator][1], left);
  }
  const rest = right.join(' ');
  if (rest === 'null') return { is: 'null', of };
  if (!['', 'not null', 'distinct from null'].includes(rest)) return UNKNOWN;
  return { is: 'and', parts: splitAt(unwrapped(left), ',').map((each) => ({ is: 'notNull', of: operandOf(each) })) };
}

/** Whether every row that passes the check `known` meets `goal`. A NULL passes a comparison, so that proves no NOT NULL. */
export function implies(known: Condition, goal: Condition): boolean {
  if (goal.is === 'and') return goal.parts.every((part) => implies(known, part));
  if (known.is === 'or') return known.parts.every((part) => implies(part, goal));
  if (goal.is === 'or' && goal.parts.some((part) => implies(known, part))) return true;
  if (known.is === 'and') return known.parts.some((part) => implies(part, goal));
  if (!('of' in known) || !('of' in goal) || known.of !== goal.of) return false;
  if (!('value' in known) || !('value' in goal)) return known.is === goal.is;
  const difference = Number(known.value) - Number(goal.value);
  if (known.value === goal.value || difference === 0)
    return known.is === goal.is || (known.is.length === 1 && goal.is.includes(known.is));
  const side = (Number.isNaN(difference) ? known.value < goal.value : difference < 0) ? '<' : '>';
  return goal.is.includes(side) && ['=', side, `${side}=`].includes(known.is);
}
