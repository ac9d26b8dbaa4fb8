import type { Table } from '@sbtools/schema';
import { APP_METADATA } from '../evaluate/claims.js';
import { isSide } from '../evaluate/compare.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import type { Write } from '../evaluate/frame.js';
import { all, atomsOf, FALSE, type Formula, substitute, TRUE, unless } from '../logic/formula.js';
import { isPossible, type Model, solve } from '../logic/solve.js';
import type { Action } from '../search/actions.js';
import { certainly, type OrdinaryUser, withoutSteps } from '../search/assumptions.js';
import type { Step } from '../search/facts.js';
import { changesAny, isChosen, isPinned } from '../search/novelty.js';
import type { Goal } from './goals.js';
import { unknownsIn } from './openings.js';
import { columnsIn } from './wording.js';

/** A harm that takes several steps. */
export interface Way {
  goal: Goal;
  steps: Step[];
  model: Model;
  when: Formula;
}

export interface Searcher {
  evaluator: Evaluator;
  user: OrdinaryUser;
  steps: readonly Step[];
}

const MAX_WAYS = 6;

export const stepsIn = (formula: Formula, steps: readonly Step[]): Step[] => {
  const variables = new Set(atomsOf(formula).map(({ variable }) => variable));
  return steps.filter(({ taken }) => variables.has(taken));
};

const taking = (formula: Formula, steps: readonly Step[], replacement: Formula): Formula =>
  substitute(formula, ({ variable }) => (steps.some(({ taken }) => taken === variable) ? replacement : undefined));

/**
 * The ways in which earlier steps open a goal, shortest first. `narrow` leaves out what does not count. Where a step
 * updates the caller's row, they are taken to have that row both with the step and without it.
 */
export function waysTo(
  goal: Goal,
  { user, steps }: Searcher,
  narrow = (gain: Formula): Formula => gain,
): { ways: Way[]; undecided: string[] } {
  const used = steps.length > 0 ? stepsIn(goal.when, steps) : [];
  const ways: Way[] = [];
  const undecided: string[] = [];
  const gainOf = (held?: Table): Formula => {
    const ordinary = user.assume(goal.when, held?.id);
    return narrow(unless(ordinary, withoutSteps(ordinary)));
  };
  for (const last of used) {
    if (ways.length >= MAX_WAYS) break;
    const held = last.write?.before?.party === 'caller' ? last.write.table : undefined;
    const later = used.slice(used.indexOf(last) + 1);
    // A step that opens the goal already is not worth repeating as the start of longer ways.
    const spent = ways.map((way) => way.steps.at(-1) as Step);
    const gain = taking(gainOf(held), [...later, ...spent], FALSE);
    const possible = unless(taking(gain, [last], TRUE), taking(gain, [last], FALSE));
    let when = certainly(possible);
    if (!isPossible(when)) {
      if (isPossible(possible)) undecided.push(...unknownsIn(possible));
      continue;
    }
    const needed = stepsIn(when, steps)
      .reverse()
      .filter((step) => {
        const without = taking(when, [step], FALSE);
        const isNeeded = !isPossible(without);
        when = isNeeded ? taking(when, [step], TRUE) : without;
        return isNeeded;
      });
    const taken = [...needed.reverse(), last];
    const choices = taken.map(({ condition }) => taking(taking(condition, taken, TRUE), steps, FALSE));
    const model = solve(all([when, ...choices])) ?? solve(when);
    if (model) ways.push({ goal, steps: taken, when, model: withSteps(model, taken) });
  }
  return { ways, undecided };
}

const withSteps = (model: Model, steps: readonly Step[]): Model =>
  new Set([...model, ...steps.flatMap(({ taken }) => [...(taken.atoms?.values() ?? [])])]);

/** Where a way in has to be stopped. */
export interface Weakness {
  action: Action;
  table: Table;
  column: string;
  others: string[];
  write?: Write;
}

export function weaknessOf(step: Step, { model, when }: Way, evaluator: Evaluator): Weakness {
  const { action, write } = step;
  if (!write) {
    const { table, column } = action as Extract<Action, { kind: 'read' }>;
    return { action, table, column, others: [] };
  }
  const { table, after, before } = write;
  if (table.id === 'auth.users') return { action, table, write, column: APP_METADATA, others: [] };
  const { links, users } = evaluator.world.ownership.shapeOf(table);
  const isNeeded = (condition: Formula): boolean => !isPossible(unless(when, condition));
  const named = columnsIn(write, model, evaluator.world).map(([name]) => name);
  const attribute = evaluator.world.ownership.queriedAttributesOf(table).find((column) => {
    if (before || !after) return isNeeded(changesAny(write, [column], evaluator));
    const value = after.get(column);
    return named.includes(column) && isChosen(value) !== FALSE && !isPinned(value, write.when, evaluator);
  });
  const crossing = [...links.values()].find(
    ({ column }) =>
      after && isNeeded(isSide(after.get(column), 'victim', evaluator)) && (!before || named.includes(column)),
  );
  const isRequest = attribute !== undefined && users.length > 1;
  return {
    action,
    table,
    write,
    others: named.filter((name) => !links.has(name)),
    column: (isRequest ? attribute : (crossing?.column ?? attribute)) ?? named[0] ?? users[0]?.column ?? '',
  };
}
