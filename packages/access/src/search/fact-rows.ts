// A write's condition mentions much that no later step can observe. A fact keeps only what it can.

import { APP_METADATA } from '../evaluate/claims.js';
import { isSide } from '../evaluate/compare.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import type { Write } from '../evaluate/frame.js';
import { constantIn, lazyRow, NULL, type Row, single, type Value } from '../evaluate/value.js';
import { and, atomsOf, FALSE, type Formula, substitute, unless } from '../logic/formula.js';
import { isPossible } from '../logic/solve.js';
import type { Variable } from '../logic/term.js';
import { variablesOf } from './assumptions.js';
import { isChosen, isPinned } from './novelty.js';

export interface FactRow {
  /** Whose id each link holds, as text that tells apart the facts of one write. */
  key: string;
  /** What limits its other columns. A fact adds nothing to a like one that has only some of its limits. */
  limits: string[];
  /** The write's own condition for leaving this row. */
  condition: Formula;
  /** With ids that are fixed, and a condition on nothing but its other columns, the victim's rows and earlier steps. */
  fact: Write;
}

const MAX_ROWS = 8;

/** One row for each way in which the write can fill the links that code compares. */
export function factRowsOf(write: Write, evaluator: Evaluator): FactRow[] {
  const { table, before } = write;
  const after = write.after as Row;
  const { world } = evaluator;
  const { links } = world.ownership.shapeOf(table);
  let ways = [{ key: '', condition: write.when, ids: new Map<string, Value>() }];
  for (const { column, kind, isCompared } of links.values()) {
    if (!isCompared && kind !== 'key') continue;
    const [isVictims, isCallers] = [
      isSide(after.get(column), 'victim', evaluator),
      isSide(after.get(column), 'caller', evaluator),
    ];
    ways = ways
      .flatMap(({ key, condition, ids }) => {
        const options: [string, Formula, Value][] = [
          ['c', and(condition, isCallers), world.callerId],
          ['v', and(condition, isVictims), world.victimId],
        ];
        const possible = options.filter(([, when]) => isPossible(when));
        const rest = possible[0]?.[0] === 'c' ? FALSE : unless(unless(condition, isCallers), isVictims);
        const isEmpty = after
          .get(column)
          .cases.every(
            ({ term }) => term.kind === 'constant' || term === world.ids.victim || term === world.ids.caller,
          );
        if (isPossible(rest)) possible.push(['n', rest, isEmpty ? NULL : world.freshId]);
        return possible.map(([letter, when, id]) => ({
          key: key + letter,
          condition: when,
          ids: new Map(ids).set(column, id),
        }));
      })
      .slice(0, MAX_ROWS * 2);
  }
  const tested = new Set(
    atomsOf(write.when)
      .flatMap(variablesOf)
      .flatMap((each) => (each.provenance === 'input' && each.label !== 'changes' ? (each.column ?? []) : [])),
  );
  // The caller's own rows may hold anything already, unless they describe the caller.
  const isFree =
    before?.party === 'caller' && evaluator.persona !== 'member' && !world.ownership.shapeOf(table).describesCaller;
  const isAccount = table.id === 'auth.users';
  const kept = isAccount
    ? [APP_METADATA]
    : world.ownership.queriedAttributesOf(table).filter((column) => !isFree || tested.has(column));
  const observed = new Set<Variable>();
  for (const { when, term } of kept.flatMap((column) => after.get(column).cases)) {
    if (term.kind === 'variable') observed.add(term);
    for (const { variable } of atomsOf(when)) observed.add(variable);
  }
  const isObserved = (variable: Variable): boolean =>
    observed.has(variable) ||
    (isAccount && variable.provenance === 'input') ||
    variable.label === 'member' ||
    ['step', 'unknown', 'victim'].includes(variable.provenance) ||
    (variable.parent !== undefined && observed.has(variable.parent));
  return ways.slice(0, MAX_ROWS).map(({ key, condition, ids }) => {
    const row = lazyRow({ ...after, reads: undefined }, (column) => {
      if (kept.includes(column)) return after.get(column);
      if (links.has(column)) return ids.get(column) ?? world.callerId;
      return (
        before?.row.get(column) ??
        single(world.variable(`${table.id}.${column}`, { provenance: 'own', ...world.traitsOf(table, column) }))
      );
    });
    const when = substitute(condition, (atom) => (variablesOf(atom).every(isObserved) ? undefined : 'ever'));
    const limits = kept.map((column) => {
      const value = after.get(column);
      const isOpen =
        isChosen(value) !== FALSE && isPossible(and(when, isChosen(value))) && !isPinned(value, when, evaluator);
      return isOpen ? (tested.has(column) ? `${column}?` : '') : `${column}=${constantIn(value)}`;
    });
    return { key, limits: limits.filter(Boolean), condition, fact: { ...write, after: row, when } };
  });
}
