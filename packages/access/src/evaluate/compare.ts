import { all, and, any, below, FALSE, type Formula, holds, is, not, or, same, TRUE, unless } from '../logic/formula.js';
import { derivedFrom, keyOf, keyOfSide, type Provenance, type Variable } from '../logic/term.js';
import type { Evaluator } from './evaluator.js';
import { type Constant, keyOfTerm, type Term, type Truth, type Value } from './value.js';

/** When an operand makes a comparison NULL. Stored values are taken to be there, unless the code asks. */
function nullOf(term: Term): Formula {
  if (term.kind === 'constant') return term.value === null ? TRUE : FALSE;
  if (term.kind !== 'variable' || term.isNotNull || term.side) return FALSE;
  return term.provenance === 'input' || term.provenance === 'granted' ? is(term, keyOf(null)) : FALSE;
}

function overCases({ cases }: Value, test: (term: Term) => Formula): Formula {
  let result = FALSE;
  for (const { when, term } of cases) result = or(result, and(when, test(term)));
  return result;
}

export const propagatesNull = (value: Value): Formula => overCases(value, nullOf);

export const isNull = (value: Value): Formula =>
  overCases(value, (term) => {
    if (term.kind !== 'variable') return nullOf(term);
    return term.isNotNull || (term.side && !term.isOptional) ? FALSE : is(term, keyOf(null));
  });

/** A value used as a condition. */
export function truthOf(value: Value): Truth {
  const yes = overCases(value, (term) => {
    if (term.kind === 'variable') return term.side ? isConstant(term, { kind: 'constant', value: true }) : holds(term);
    return term.kind === 'constant' && /^(t|true|y|yes|on|1)$/i.test(String(term.value)) ? TRUE : FALSE;
  });
  return { yes, no: unless(not(yes), propagatesNull(value)) };
}

function overPairs(left: Value, right: Value, test: (left: Term, right: Term) => Formula): Truth {
  let [yes, no] = [FALSE, FALSE];
  for (const first of left.cases) {
    for (const second of right.cases) {
      const when = unless(unless(and(first.when, second.when), nullOf(first.term)), nullOf(second.term));
      if (when === FALSE) continue;
      const result = test(first.term, second.term);
      yes = or(yes, and(when, result));
      no = or(no, unless(when, result));
    }
  }
  return { yes, no };
}

export const equals = (left: Value, right: Value, evaluator: Evaluator): Truth =>
  overPairs(left, right, (first, second) => termsEqual(first, second, evaluator));

/** IS NOT DISTINCT FROM. */
export const isSame = (left: Value, right: Value, evaluator: Evaluator): Formula =>
  left === right ? TRUE : or(equals(left, right, evaluator).yes, and(propagatesNull(left), propagatesNull(right)));

/** Which operand decides what an operation's result is, from least to most. */
const PRECEDENCE: Provenance[] = ['stored', 'own', 'victim', 'granted', 'input', 'unknown'];

export const precedenceOf = (term: Term): number =>
  term.kind === 'variable' ? PRECEDENCE.indexOf(term.provenance) : -1;

/** A test that is not worked out, but comes out the same each time. */
function opaqueTest(operator: string, left: Term, right: Term, { world }: Evaluator): Formula {
  const name = `${keyOfTerm(left)} ${operator} ${keyOfTerm(right)}`;
  const subject = precedenceOf(right) > precedenceOf(left) ? right : left;
  return subject.kind === 'variable'
    ? holds(derivedFrom(subject, name, { isNotNull: true, isOpaque: true }))
    : world.flag('stored', name);
}

function termsEqual(left: Term, right: Term, evaluator: Evaluator): Formula {
  if (left === right) return TRUE;
  if (left.kind === 'constant' && right.kind === 'constant')
    return keyOf(left.value) === keyOf(right.value) ? TRUE : FALSE;
  if (left.kind === 'variable' && right.kind === 'constant') return isConstant(left, right);
  if (left.kind === 'constant' && right.kind === 'variable') return isConstant(right, left);
  if (left.kind === 'variable' && right.kind === 'variable')
    return precedenceOf(left) >= precedenceOf(right)
      ? variablesEqual(left, right, evaluator)
      : variablesEqual(right, left, evaluator);
  if (left.kind !== 'record' || right.kind !== 'record') return opaqueTest('=', left, right, evaluator);
  const columnsOf = ({ row }: typeof left): Value[] => row.columns.map((column) => row.get(column));
  const others = columnsOf(right);
  return all(columnsOf(left).map((value, at) => (others[at] ? isSame(value, others[at], evaluator) : FALSE)));
}

function isConstant(subject: Variable, { value, isRole, isOrdinary }: Constant): Formula {
  if (subject.size !== undefined) return sizeEquals(subject, Number(value));
  if (isRole && subject.side) return subject.side === 'caller' ? TRUE : FALSE;
  if (isOrdinary && subject.provenance === 'own') return FALSE;
  if ((isRole || isOrdinary) && (subject.provenance === 'victim' || subject.provenance === 'stored')) return FALSE;
  if (subject.side === 'fresh' || (subject.side && value === '')) return FALSE;
  // All the victim's ids are one variable, which therefore may equal several constants.
  return subject.side === 'victim'
    ? holds(derivedFrom(subject, `=${value}`, { label: String(value), table: undefined }))
    : is(subject, keyOf(value));
}

/** A table has more rows than the model does, so only none and some are told apart. */
const sizeEquals = (size: Variable, number: number): Formula => (number >= 1 ? is(size, keyOf(number)) : FALSE);

/** `left` does not have the lower precedence. */
function variablesEqual(left: Variable, right: Variable, evaluator: Evaluator): Formula {
  if (left.provenance === 'unknown') return opaqueTest('=', left, right, evaluator);
  if (left.size !== undefined && right.size !== undefined) return left.size === right.size ? TRUE : FALSE;
  if (left.side && right.side) return left.side === right.side ? TRUE : FALSE;
  if (left.replaces?.includes(right) || right.replaces?.includes(left)) return FALSE;
  if (left.provenance === 'input') return inputEquals(left, right, evaluator);
  const [id, other] = right.side ? [right, left] : [left, right];
  const isCallers = ({ provenance }: Variable): boolean => provenance === 'own' || provenance === 'granted';
  if (
    id.side === 'fresh' ||
    (isCallers(id) && other.provenance === 'victim') ||
    (isCallers(other) && id.provenance === 'victim')
  )
    return FALSE;
  // A role that a stranger was given is not one that a table of permissions lists.
  if (
    !id.side &&
    evaluator.persona !== 'privileged' &&
    evaluator.persona !== 'member' &&
    [left, right].some(({ provenance }) => provenance === 'granted')
  )
    return FALSE;
  // The caller is not on a list that nobody owns, such as one of staff addresses.
  if (id.side === 'caller')
    return other.provenance === 'stored' ? is(id, `listed in ${other.table}`) : is(other, keyOfSide('caller'));
  return id.side ? is(other, keyOfSide(id.side)) : same(left, right);
}

function inputEquals(input: Variable, other: Variable, evaluator: Evaluator): Formula {
  if (other.side) return input.isDigest && other.side === 'victim' ? FALSE : is(input, keyOfSide(other.side));
  if (other.provenance !== 'victim' && other.provenance !== 'stored') return same(input, other);
  if (input.isDigest) return FALSE;
  const { world, index } = evaluator;
  const table = index.table(other.table ?? '');
  if (!table) return other.label === 'secret' ? FALSE : same(input, other);
  const secrecy = world.ownership.secrecyOf(table, other.column ?? '');
  if (!secrecy) return same(input, other);
  const isGuessed =
    secrecy === 'unknown' ? holds(world.unknown(`whether ${table.id}.${other.column} can be guessed`)) : FALSE;
  return and(same(input, other), or(evaluator.knows(other), isGuessed));
}

/** `<`, or with `orEqual` `<=`. */
export const isLess = (left: Value, right: Value, orEqual: boolean, evaluator: Evaluator): Truth =>
  overPairs(left, right, (first, second) => termIsLess(first, second, orEqual, evaluator));

const numberOf = (term: Term): number =>
  term.kind === 'constant' && term.value !== '' ? Number(term.value) : Number.NaN;

function termIsLess(left: Term, right: Term, orEqual: boolean, evaluator: Evaluator): Formula {
  const decide = (first: number, second: number): Formula =>
    first < second || (orEqual && first === second) ? TRUE : FALSE;
  if (left === right) return orEqual ? TRUE : FALSE;
  const [low, high] = [numberOf(left), numberOf(right)];
  if (!Number.isNaN(low + high)) return decide(low, high);
  if (left.kind === 'variable' && right.kind === 'variable' && left.size !== undefined && right.size !== undefined)
    return decide(left.size, right.size);
  if (left.kind === 'variable' && !Number.isNaN(high)) return isBelow(left, high, orEqual);
  if (right.kind === 'variable' && !Number.isNaN(low)) return not(isBelow(right, low, !orEqual));
  const labels = labelsOf(left, right, evaluator);
  if (!labels) return orEqual ? not(opaqueTest('<', right, left, evaluator)) : opaqueTest('<', left, right, evaluator);
  const isLabel = (term: Term, value: string): Formula => termsEqual(term, { kind: 'constant', value }, evaluator);
  const isAbove = (at: number): Formula =>
    any(labels.slice(orEqual ? at : at + 1).map((label) => isLabel(right, label)));
  return any(
    labels.map((label, at) => (isLabel(left, label) === FALSE ? FALSE : and(isLabel(left, label), isAbove(at)))),
  );
}

const isBelow = (subject: Variable, bound: number, orEqual: boolean): Formula =>
  subject.size !== undefined && (bound < 1 || (bound === 1 && !orEqual)) ? FALSE : below(subject, bound, orEqual);

function labelsOf(left: Term, right: Term, { index }: Evaluator): readonly string[] | undefined {
  const [first, second] = [left, right].map((term) => (term.kind === 'variable' ? term.labels : undefined));
  if (left.kind === 'constant' && right.kind === 'constant')
    return index.enumWith(String(left.value), String(right.value));
  return first ?? second;
}

/** LIKE, regular expressions and the like. A pattern that is made of an id matches that id alone. */
export function matches(operator: string, left: Value, right: Value, evaluator: Evaluator): Truth {
  return overPairs(left, right, (first, second) => {
    const [a, b] = [first, second].map((term) => (term.kind === 'variable' ? term : undefined));
    if (a && b && (a.side || b.side)) return termsEqual(a, b, evaluator);
    if (a?.side === 'caller' && second.kind === 'constant' && !/^\^?[[(]|^%$/.test(String(second.value)))
      return isConstant(a, second);
    if (first.kind === 'constant' && second.kind === 'constant' && operator.startsWith('~~')) {
      const pattern = String(second.value)
        .replace(/[^\w%]/g, '\\$&')
        .replaceAll('_', '.')
        .replaceAll('%', '.*');
      return new RegExp(`^${pattern}$`, operator.endsWith('*') ? 'is' : 's').test(String(first.value)) ? TRUE : FALSE;
    }
    // The shape of an id is no obstacle.
    if (a?.side === 'caller') return evaluator.world.flag('stored', `shape ${keyOfTerm(second)}`);
    if (a?.side === 'victim' && second.kind === 'constant') return isConstant(a, second);
    return opaqueTest(operator, first, second, evaluator);
  });
}

export const isSide = (value: Value, side: 'caller' | 'victim', evaluator: Evaluator): Formula =>
  equals(value, side === 'caller' ? evaluator.world.callerId : evaluator.world.victimId, evaluator).yes;
