import { arrayOf, combine, compare, fromText, isUnknown, textOf, truthOf, UNKNOWN, type Value } from './values.js';

const COMPARISONS: ReadonlyMap<string, (order: number) => boolean> = new Map([
  ['=', (order: number) => order === 0],
  ['<>', (order: number) => order !== 0],
  ['<', (order: number) => order < 0],
  ['<=', (order: number) => order <= 0],
  ['>', (order: number) => order > 0],
  ['>=', (order: number) => order >= 0],
]);

const ARITHMETIC: ReadonlyMap<string, (left: number, right: number) => number> = new Map([
  ['+', (left: number, right: number) => left + right],
  ['-', (left: number, right: number) => left - right],
  ['*', (left: number, right: number) => left * right],
  ['/', (left: number, right: number) => Math.trunc(left / right)],
  ['%', (left: number, right: number) => left % right],
]);

function not(value: Value): Value {
  const truth = truthOf(value);
  return typeof truth === 'boolean' ? !truth : truth;
}

/** LIKE, without backtracking further than the last `%`. */
export function isLike(text: string, pattern: string): boolean {
  const runs = pattern.includes('\\') ? [] : pattern.split(/[%_]/);
  if (!runs.every((run) => text.includes(run))) return false;
  const parts = pattern.match(/\\?[\s\S]/g) ?? [];
  let [at, part, star, resume] = [0, 0, -1, 0];
  while (at < text.length) {
    if (parts[part] === '%') [star, resume] = [part++, at];
    else if (parts[part] === '_' || parts[part]?.at(-1) === text[at]) [at, part] = [at + 1, part + 1];
    else if (star < 0) return false;
    else [part, at] = [star + 1, ++resume];
  }
  return parts.slice(part).every((each) => each === '%');
}

/** Patterns that mean the same in JavaScript, and have no repeated group that could take long. */
export function portableRegExp(pattern: string, flags: string): RegExp | undefined {
  if (/\[:|\\[mMyYAZb]|\)[*+{]|\(\?[a-z]/.test(pattern)) return undefined;
  try {
    return new RegExp(pattern, `s${flags}`);
  } catch {
    return undefined;
  }
}

function matches(operator: string, text: string, pattern: string): Value {
  if (operator === '~~') return isLike(text, pattern);
  if (operator === '~~*') return isLike(text.toLowerCase(), pattern.toLowerCase());
  return portableRegExp(pattern, operator === '~*' ? 'i' : '')?.test(text) ?? UNKNOWN;
}

function contains(outer: Value, inner: Value, any: boolean): Value {
  const elements = arrayOf(inner);
  return Array.isArray(elements)
    ? combine(
        elements.map((each) => applyOperator('any', [each, outer])),
        any,
      )
    : elements;
}

/** `value operator ANY (array)`, or ALL. */
export function applyToElements(
  operator: string,
  quantifier: 'any' | 'all',
  [value = null, array = null]: readonly Value[],
): Value {
  const elements = arrayOf(array);
  if (!Array.isArray(elements)) return elements;
  return combine(
    elements.map((each) => applyOperator(operator, [value, each])),
    quantifier === 'any',
  );
}

export function subscript([array = null, index]: readonly Value[]): Value {
  const elements = arrayOf(array);
  return Array.isArray(elements) && typeof index === 'number' ? (elements[index - 1] ?? null) : UNKNOWN;
}

export function applyOperator(operator: string, operands: readonly Value[]): Value {
  const [left = null, right = null] = operands;
  switch (operator) {
    case 'and':
    case 'or':
      return combine(operands, operator === 'or');
    case 'not':
      return not(left);
    case 'is null':
      return isUnknown(left) ? (left.partial === undefined ? UNKNOWN : false) : left === null;
    case 'is same':
      return operands.includes(null) && !operands.some(isUnknown) ? left === right : applyOperator('=', operands);
    case 'any':
      return applyToElements('=', 'any', operands);
    case 'row':
    case 'other':
      return UNKNOWN;
    case 'array':
      return [...operands];
    case 'coalesce':
      return operands.find((each) => each !== null) ?? null;
    case 'nullif': {
      const same = applyOperator('=', operands);
      return isUnknown(same) ? same : same ? null : left;
    }
    case '||':
      if (Array.isArray(left) || Array.isArray(right))
        return operands.some(isUnknown) ? UNKNOWN : [left ?? [], right ?? []].flat();
      return left === null || right === null ? null : fromText(textOf(left) + textOf(right));
    case '@>':
    case '&&':
      return contains(left, right, operator === '&&');
    case '<@':
      return contains(right, left, false);
  }
  if (operator.startsWith('!~')) return not(applyOperator(operator.slice(1), operands));
  if (operands.includes(null)) return null;
  if (operands.some(isUnknown)) return UNKNOWN;
  if (operator.startsWith('~')) return matches(operator, textOf(left), textOf(right));
  const comparison = COMPARISONS.get(operator);
  const order = comparison && compare(left, right);
  if (comparison && typeof order === 'number') return comparison(order);
  const result =
    Number.isInteger(left) && Number.isInteger(right)
      ? ARITHMETIC.get(operator)?.(Number(left), Number(right))
      : undefined;
  return result !== undefined && Number.isSafeInteger(result) ? result : UNKNOWN;
}
