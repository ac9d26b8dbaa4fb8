import { type Atom, atomsOf, FALSE, type Formula, spend, TRUE } from './formula.js';
import { isNullKey, type Variable } from './term.js';

/** The atoms that hold in one solution. All others are false. */
export type Model = ReadonlySet<Atom>;

type Literal = [atom: Atom, holds: boolean];

/** A diagram treats `a = b`, `a = 1` and `b < 1` as unrelated. This checks that they can hold together. */
function isConsistent(literals: readonly Literal[]): boolean {
  if (literals.length === 0) return true;
  const merged = new Map<Variable, Variable>();
  const classOf = (each: Variable): Variable => (merged.has(each) ? classOf(merged.get(each) as Variable) : each);
  for (const [{ variable, test }, holds] of literals) {
    if (holds && test.kind === 'same' && classOf(variable) !== classOf(test.other))
      merged.set(classOf(variable), classOf(test.other));
  }
  const values = new Map<Variable, string>();
  for (const [{ variable, test }, holds] of literals)
    if (holds && test.kind === 'is') values.set(classOf(variable), test.key);
  return literals.every(([{ variable, test }, holds]) => {
    const value = values.get(classOf(variable));
    if (test.kind === 'is') return (value === test.key) === holds;
    if (test.kind === 'same') {
      if (value !== undefined && isNullKey(value)) return true;
      const other = classOf(test.other);
      return holds || (classOf(variable) !== other && (value === undefined || value !== values.get(other)));
    }
    const number = Number(value);
    if (!Number.isNaN(number)) return (test.orEqual ? number <= test.bound : number < test.bound) === holds;
    // Being below one bound means being below each higher one.
    return (
      !holds ||
      literals.every(
        ([other, isBelow]) =>
          isBelow ||
          other.test.kind !== 'below' ||
          classOf(other.variable) !== classOf(variable) ||
          other.test.bound < test.bound ||
          (other.test.bound === test.bound && test.orEqual),
      )
    );
  });
}

const isRelation = ({ variable, test }: Atom): boolean =>
  test.kind === 'below' ||
  (test.kind === 'same' && (variable.provenance === 'input' || test.other.provenance === 'input'));

/** The first path through the diagram, which is nearly always a solution. */
function firstPath(formula: Formula): Literal[] {
  const literals: Literal[] = [];
  for (let rest = formula; rest.atom; rest = rest.low === FALSE ? rest.high : rest.low)
    literals.push([rest.atom, rest.low === FALSE]);
  return literals;
}

function searchPaths(formula: Formula): Literal[] | undefined {
  const related = new Set(
    atomsOf(formula)
      .filter(isRelation)
      .flatMap(({ variable, test }) => (test.kind === 'same' ? [variable, test.other] : [variable])),
  );
  const [path, checked]: [Literal[], Literal[]] = [[], []];
  const failed = new Set<string>();
  const search = (rest: Formula, history: string): boolean => {
    const { atom } = rest;
    if (!atom || failed.has(`${rest.id}${history}`)) return rest === TRUE;
    spend();
    const isChecked = isRelation(atom) || (atom.isExclusive && related.has(atom.variable));
    for (const holds of [false, true]) {
      const next = holds ? rest.high : rest.low;
      if (next === FALSE) continue;
      path.push([atom, holds]);
      if (isChecked) checked.push([atom, holds]);
      if (
        (!isChecked || isConsistent(checked)) &&
        search(next, isChecked ? `${history} ${atom.order}${holds}` : history)
      )
        return true;
      path.pop();
      if (isChecked) checked.pop();
    }
    failed.add(`${rest.id}${history}`);
    return false;
  };
  return search(formula, '') ? path : undefined;
}

function pathOf(formula: Formula): Literal[] | undefined {
  if (formula === FALSE) return undefined;
  const first = firstPath(formula);
  const checked = first.some(([atom]) => isRelation(atom))
    ? first.filter(([atom]) => atom.isExclusive || isRelation(atom))
    : [];
  return isConsistent(checked) ? first : searchPaths(formula);
}

/** A solution in which few atoms hold, if there is any. */
export function solve(formula: Formula): Model | undefined {
  const path = pathOf(formula);
  return path && new Set(path.flatMap(([atom, holds]) => (holds ? atom : [])));
}

export const isPossible = (formula: Formula): boolean => formula === TRUE || pathOf(formula) !== undefined;

export function holdsIn(model: Model, formula: Formula): boolean {
  let rest = formula;
  while (rest.atom) rest = model.has(rest.atom) ? rest.high : rest.low;
  return rest === TRUE;
}
