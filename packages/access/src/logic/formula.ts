// Conditions are reduced ordered binary decision diagrams, so equal conditions are one object and a contradiction is FALSE.

import type { Variable } from './term.js';

export type Test =
  /** The variable is this constant. At most one such test of a variable holds. */
  { kind: 'is'; key: string } | { kind: 'same'; other: Variable } | { kind: 'below'; bound: number; orEqual: boolean };

export interface Atom {
  variable: Variable;
  test: Test;
  /** The highest is tested first. A variable's `is` atoms are next to each other. */
  order: number;
  isExclusive: boolean;
  nodes: Map<number, Formula>;
}

export interface Formula {
  id: number;
  /** Undefined for TRUE and FALSE. */
  atom: Atom | undefined;
  low: Formula;
  high: Formula;
  /** The next node of this atom with the same hash. */
  next: Formula | undefined;
  negated: Formula | undefined;
  /** By the other operand's id, which is negated for a disjunction. */
  combined: Map<number, Formula> | undefined;
}

/** A question needs more work than it is allowed. */
export class TooComplex extends Error {}

const ID_RANGE = 2 ** 30;
const ATOMS_PER_KIND = 2 ** 12;
const SELECTORS_FROM = 2 ** 36;
let lastId = 1;
let stepsLeft = Number.POSITIVE_INFINITY;

/** Counts work against the budget, so that a verdict never depends on the speed of the machine. */
export function spend(steps = 1): void {
  stepsLeft -= steps;
  if (stepsLeft < 0) throw new TooComplex();
}

/** Undefined when the work takes more than this many steps, or more stack than there is. */
export function withinBudget<Result>(steps: number, work: () => Result): Result | undefined {
  const outer = stepsLeft;
  stepsLeft = steps;
  try {
    return work();
  } catch (error) {
    if (error instanceof TooComplex || error instanceof RangeError) return undefined;
    throw error;
  } finally {
    stepsLeft = outer;
  }
}

const create = (id: number, atom?: Atom, low?: Formula, high?: Formula, next?: Formula): Formula =>
  ({ id, atom, low, high, next, negated: undefined, combined: undefined }) as Formula;

export const FALSE = create(0);
export const TRUE = create(1);
FALSE.negated = TRUE;
TRUE.negated = FALSE;

/** What is left of a formula once `atom`, which it does not test first, is known to hold. */
function given(atom: Atom, formula: Formula): Formula {
  let rest = formula;
  if (atom.isExclusive) while (rest.atom?.isExclusive && rest.atom.variable === atom.variable) rest = rest.low;
  return rest;
}

function node(atom: Atom, low: Formula, high: Formula): Formula {
  if (given(atom, low) === high) return low;
  const key = (Math.imul(low.id, 0x9e3779b1) + high.id) & 0x3fffffff;
  const first = atom.nodes.get(key);
  for (let each = first; each; each = each.next) if (each.low === low && each.high === high) return each;
  lastId = lastId + 1 < ID_RANGE ? lastId + 1 : 2;
  const made = create(lastId, atom, low, high, first);
  atom.nodes.set(key, made);
  return made;
}

export const formulaOf = (atom: Atom): Formula => node(atom, FALSE, TRUE);

function tested(variable: Variable, name: string, test: Test): Formula {
  variable.atoms ??= new Map();
  let atom = variable.atoms.get(name);
  if (!atom) {
    if (variable.atoms.size >= ATOMS_PER_KIND) throw new TooComplex();
    const isExclusive = test.kind === 'is';
    const place = variable.id + (variable.isSelector && test.kind !== 'same' ? SELECTORS_FROM : 0);
    const order = (place * 2 + Number(isExclusive)) * ATOMS_PER_KIND + variable.atoms.size;
    atom = { variable, test, order, isExclusive, nodes: new Map() };
    variable.atoms.set(name, atom);
  }
  return formulaOf(atom);
}

export const is = (variable: Variable, key: string): Formula => tested(variable, `=${key}`, { kind: 'is', key });

/** A boolean variable is true. */
export const holds = (variable: Variable): Formula => is(variable, 'true');

export const same = (left: Variable, right: Variable): Formula =>
  (left.isSelector === right.isSelector ? left.id < right.id : left.isSelector)
    ? same(right, left)
    : tested(left, `~${right.id}`, { kind: 'same', other: right });

export const below = (variable: Variable, bound: number, orEqual: boolean): Formula =>
  tested(variable, `<${orEqual}${bound}`, { kind: 'below', bound, orEqual });

export function not(formula: Formula): Formula {
  if (formula.negated) return formula.negated;
  spend();
  const negated = node(formula.atom as Atom, not(formula.low), not(formula.high));
  formula.negated = negated;
  negated.negated = formula;
  return negated;
}

export function and(left: Formula, right: Formula): Formula {
  if (left === right || right === TRUE || left === FALSE) return left;
  if (left === TRUE || right === FALSE) return right;
  if (left.negated === right) return FALSE;
  return left.id < right.id ? combine(and, right, left, left.id) : combine(and, left, right, right.id);
}

export function or(left: Formula, right: Formula): Formula {
  if (left === right || right === FALSE || left === TRUE) return left;
  if (left === FALSE || right === TRUE) return right;
  if (left.negated === right) return TRUE;
  return left.id < right.id ? combine(or, right, left, -left.id) : combine(or, left, right, -right.id);
}

function combine(operation: typeof and, left: Formula, right: Formula, key: number): Formula {
  const known = left.combined?.get(key);
  if (known) return known;
  spend();
  const first = left.atom as Atom;
  const second = right.atom as Atom;
  const atom = first.order > second.order ? first : second;
  const result = node(
    atom,
    operation(first === atom ? left.low : left, second === atom ? right.low : right),
    operation(first === atom ? left.high : given(atom, left), second === atom ? right.high : given(atom, right)),
  );
  left.combined ??= new Map();
  left.combined.set(key, result);
  return result;
}

export const unless = (formula: Formula, exception: Formula): Formula =>
  formula === FALSE ? FALSE : and(formula, not(exception));

export const all = (formulas: readonly Formula[]): Formula => formulas.reduce(and, TRUE);
export const any = (formulas: readonly Formula[]): Formula => formulas.reduce(or, FALSE);

/** What takes an atom's place. With `always` the formula must hold either way, and with `ever` one way is enough. */
export type Replacement = Formula | 'always' | 'ever' | undefined;

export function substitute(formula: Formula, replacementOf: (atom: Atom) => Replacement): Formula {
  if (!formula.atom) return formula;
  const done = new Map<Formula, Formula>();
  const visit = (each: Formula): Formula => {
    const { atom } = each;
    if (!atom) return each;
    let result = done.get(each);
    if (result) return result;
    spend();
    const replacement = replacementOf(atom);
    if (replacement === FALSE) result = visit(each.low);
    else if (replacement === TRUE) result = visit(each.high);
    else {
      const low = visit(each.low);
      const high = visit(each.high);
      if (replacement === 'always') result = and(low, high);
      else if (replacement === 'ever') result = or(low, high);
      else if (!replacement && low === each.low && high === each.high) result = each;
      else {
        const condition = replacement ?? formulaOf(atom);
        result = or(and(condition, high), unless(low, condition));
      }
    }
    done.set(each, result);
    return result;
  };
  return visit(formula);
}

/** The atoms that a formula depends on, oldest first. */
export function atomsOf(formula: Formula): Atom[] {
  const nodes = new Set([formula]);
  const atoms = new Set<Atom>();
  for (const { atom, low, high } of nodes) {
    if (!atom) continue;
    atoms.add(atom);
    nodes.add(low).add(high);
  }
  return [...atoms].sort((left, right) => left.order - right.order);
}
