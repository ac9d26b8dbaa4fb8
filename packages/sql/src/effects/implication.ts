import type { Expr } from '../code/index.js';

// The little logic that PostgreSQL's own proofs use. Conditions are those of `normalizeCondition`.

const MIRRORS: Readonly<Record<string, string>> = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** A test of a column, or of another expression, against NULL or a constant. */
export interface Test {
  /** A column's name, or else the whole expression as a key. */
  subject: string;
  /** A comparison, `is null` or `is not null`. */
  operator: string;
  value?: string;
}

export const partsOf = (condition: Expr, name: 'and' | 'or'): Expr[] | undefined =>
  'op' in condition && condition.op === name ? condition.args : undefined;

/** The server prints a varchar as cast to text, and may name a column's table. */
function subjectOf(expr: Expr): string {
  const key = JSON.stringify(expr, (name, value) => {
    if (name === 'path') return value.slice(-1);
    return name === 'casts' && value?.every((type: string) => /^(text|varchar)$/.test(type)) ? undefined : value;
  });
  return 'path' in expr && !key.includes('"casts"') ? (expr.path.at(-1) ?? '') : key;
}

/** A date equals its midnight. */
const constantOf = (expr: Expr): string | undefined =>
  'value' in expr && expr.value !== null
    ? String(expr.text ?? expr.value).replace(/[ T]00:00(:00)?(\+00(:00)?|Z)?$/, '')
    : undefined;

export function testOf(condition: Expr): Test | undefined {
  const [left, right] = 'op' in condition && !condition.quantifier ? condition.args : [];
  if (!left || !('op' in condition)) return undefined;
  if (condition.op === 'is null') return { subject: subjectOf(left), operator: 'is null' };
  if (condition.op === 'not') {
    const inner = testOf(left);
    return inner && { ...inner, operator: inner.operator === '=' ? '<>' : 'is not null' };
  }
  const mirror = MIRRORS[condition.op];
  if (!mirror || !right) return undefined;
  const [before, after] = [constantOf(left), constantOf(right)];
  if (after !== undefined) return { subject: subjectOf(left), operator: condition.op, value: after };
  return before === undefined ? undefined : { subject: subjectOf(right), operator: mirror, value: before };
}

/** Whether every row that passes the check `known` meets `goal`. A NULL passes a comparison, so that proves no NOT NULL. */
export function implies(known: Expr, goal: Expr): boolean {
  const [goals, cases] = [partsOf(goal, 'and'), partsOf(known, 'or')];
  if (goals) return goals.every((part) => implies(known, part));
  if (cases) return cases.every((part) => implies(part, goal));
  if (partsOf(goal, 'or')?.some((part) => implies(known, part))) return true;
  return partsOf(known, 'and')?.some((part) => implies(part, goal)) ?? testImplies(testOf(known), testOf(goal));
}

function testImplies(known: Test | undefined, goal: Test | undefined): boolean {
  if (!known || !goal || known.subject !== goal.subject) return false;
  if (known.value === undefined || goal.value === undefined) return known.operator === goal.operator;
  const difference = Number(known.value) - Number(goal.value);
  if (known.value === goal.value || difference === 0)
    return known.operator === goal.operator || (known.operator.length === 1 && goal.operator.includes(known.operator));
  const side = (Number.isNaN(difference) ? known.value < goal.value : difference < 0) ? '<' : '>';
  return goal.operator.includes(side) && ['=', side, `${side}=`].includes(known.operator);
}
