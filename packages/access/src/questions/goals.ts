// The harms that a stranger might do, each as the condition under which they do it.

import type { Policy, Routine, Table, View } from '@sbtools/schema';
import { COMMANDS, type Command } from '@sbtools/schema/access';
import type { Evaluator } from '../evaluate/evaluator.js';
import type { Read } from '../evaluate/value.js';
import { and, FALSE, type Formula, unless } from '../logic/formula.js';
import { coversCommand } from '../schema-index.js';
import { type Action, deleteDirectly, insertDirectly, updateDirectly } from '../search/actions.js';
import { withoutSteps } from '../search/assumptions.js';
import type { Stranger } from '../stranger.js';
import { type Placement, placementsOf } from './placement.js';

export interface Goal {
  table: Table;
  command: Command;
  when: Formula;
  through: Policy | Routine | View;
  /** For a function or a trigger: the request that runs it. */
  call?: Action;
  /** For a read: the columns that are given, where `*` is all and `''` a figure. */
  column?: string;
  /** For a row that is put into what is another's. */
  placement?: Placement;
  /** It is only a counter that goes up, or something else that may well be meant. */
  isMinor?: boolean;
}

/** The commands that a permissive policy opens to this role, given its privileges. */
export function commandsOf(policy: Policy, table: Table, evaluator: Evaluator): Command[] {
  const { privileges, role } = evaluator;
  if (!policy.permissive || !policy.roles.some(privileges.isCoveredBy) || !evaluator.isSubjectTo(table, role))
    return [];
  return COMMANDS.filter((command) => coversCommand(policy, command) && privileges.onRelation(table, command));
}

/** When the policy lets the caller read, change or delete the victim's row, and no trigger stops them. */
export function reachOf(
  policy: Policy,
  table: Table,
  command: Exclude<Command, 'insert'>,
  evaluator: Evaluator,
): Formula {
  const victim = evaluator.world.victimRow(table);
  const passes = evaluator.admits(table, command, 'using', victim.row, { only: policy });
  if (passes === FALSE || command === 'select') return passes;
  const { write } =
    command === 'update'
      ? updateDirectly(table, victim, undefined, evaluator)
      : deleteDirectly(table, victim, evaluator);
  return and(passes, write?.when ?? FALSE);
}

export function policyGoals(policy: Policy, table: Table, stranger: Stranger): Goal[] {
  const { evaluator } = stranger;
  return commandsOf(policy, table, evaluator).flatMap((command): Goal[] => {
    const goal = { table, command, through: policy };
    const own = evaluator.initialRows(table).find(({ party }) => party === 'caller');
    const { write } =
      command === 'insert'
        ? insertDirectly(table, policy, evaluator)
        : command === 'update' && own
          ? updateDirectly(table, own, policy, evaluator)
          : {};
    const placed = (write ? placementsOf(write, stranger) : []).map((placement) => ({
      ...goal,
      placement,
      when: placement.when,
    }));
    if (command !== 'insert') return [{ ...goal, when: reachOf(policy, table, command, evaluator) }, ...placed];
    return evaluator.world.isOwned(table) && table.schema !== 'realtime'
      ? placed
      : [{ ...goal, when: write?.when ?? FALSE }];
  });
}

/** Reads with an owner's rights, as far as the caller could not make them directly. */
export function readGoals(reads: readonly Read[], through: Routine | View, evaluator: Evaluator): Goal[] {
  return reads.map(({ table, column, when }) => {
    const granted = evaluator.privileges.onRelation(table, 'select')?.columns;
    const isWithheld = granted !== undefined && column !== '' && !granted.includes(column);
    return {
      table,
      command: 'select',
      column,
      through,
      when: isWithheld ? when : unless(when, withoutSteps(evaluator.reaches(table, 'select'))),
    };
  });
}
