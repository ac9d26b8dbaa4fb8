// From ways in to what is reported of them.

import type { Evaluator } from '../evaluate/evaluator.js';
import type { Action } from '../search/actions.js';
import type { Step } from '../search/facts.js';
import { isPinned } from '../search/novelty.js';
import { type Way, type Weakness, weaknessOf } from './escalations.js';
import { type Escalation, type Flaw, type Harm, harmOf } from './exposure.js';
import { describeAction, describeGoal } from './wording.js';

function flawIn({ action, write }: Weakness): Pick<Flaw, 'through' | 'objectId'> {
  if (action.kind === 'write' && write?.trigger) return { through: 'function', objectId: write.trigger.id };
  if (action.kind === 'write') return { through: 'policy', objectId: action.policy?.id ?? action.table.id };
  if (action.kind === 'read') return { through: 'read', objectId: action.through ?? action.table.id };
  return { through: action.kind === 'call' ? 'function' : 'sign-up', objectId: action.routine.id };
}

/** A way that ends in a write is told before one that ends in a read, and one that leaves the table before one that does not. */
const weightOf = ({ goal, steps }: Way, table: string): number =>
  Number(goal.table.id !== table) * 4 +
  Number(!goal.placement) * 2 +
  Number(goal.command !== 'select') -
  steps.length / 10;

/** A row that the caller fills in freely, and that a function then acts on. */
const isForged = ({ action, write, condition }: Step, { steps }: Way, evaluator: Evaluator): boolean =>
  action.kind === 'write' &&
  steps.at(-1)?.action.kind === 'call' &&
  write?.after !== undefined &&
  !evaluator.world.ownership
    .queriedAttributesOf(write.table)
    .some((column) => write.after && isPinned(write.after.get(column), condition, evaluator));

/**
 * One escalation for each flaw. That is in the first step if `isFaulty` says so, and else in the last, since a step
 * such as asking to join is as it should be.
 */
export function escalationsOf(
  ways: readonly Way[],
  evaluator: Evaluator,
  isFaulty: (action: Action) => boolean,
): Escalation[] {
  const { world, role } = evaluator;
  const groups = new Map<string, { flaw: Flaw; ways: Way[] }>();
  for (const way of ways) {
    const step =
      way.steps.find(
        (each) => each.action.kind === 'read' || isFaulty(each.action) || isForged(each, way, evaluator),
      ) ?? way.steps.at(-1);
    const weakness = step && weaknessOf(step, way, evaluator);
    const { table, command, through, call } = way.goal;
    const flaw: Flaw = weakness
      ? {
          ...flawIn(weakness),
          table: weakness.table.id,
          column: weakness.column,
          others: weakness.others,
          command: weakness.write?.command ?? 'select',
        }
      : {
          through: call ? 'function' : 'policy',
          objectId: through.id,
          table: table.id,
          column: '',
          others: [],
          command,
        };
    const key = `${flaw.table}.${flaw.column} ${flaw.objectId} ${flaw.command}`;
    groups.set(key, { flaw, ways: [...(groups.get(key)?.ways ?? []), way] });
  }
  return [...groups.values()].map(({ flaw, ways: group }) => {
    const sorted = group.toSorted((left, right) => weightOf(right, flaw.table) - weightOf(left, flaw.table));
    const { steps, model, goal } = sorted[0] as Way;
    const harms = new Map<string, Harm & { through: string }>();
    for (const each of sorted) {
      const key = `${each.goal.table.id} ${each.goal.command}`;
      if (!harms.has(key)) harms.set(key, { ...harmOf(each.goal), through: each.goal.through.id });
    }
    const told = [
      ...steps.map(({ action, write }) => describeAction(action, write, model, world)),
      describeGoal(goal, model, world),
    ];
    return { role, flaw, steps: told, harms: [...harms.values()] };
  });
}
