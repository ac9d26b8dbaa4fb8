import type { Routine, Table } from '@sbtools/schema';
import { readsIn } from '../evaluate/value.js';
import { and, any, FALSE, type Formula, formulaOf, unless } from '../logic/formula.js';
import { isLiteralKey, type Variable } from '../logic/term.js';
import { callDirectly, deleteDirectly, insertDirectly, updateDirectly } from '../search/actions.js';
import type { Stranger } from '../stranger.js';
import { type Goal, readGoals } from './goals.js';
import { whenUnpublished } from './victim-state.js';
import { writeGoals } from './write-goals.js';

/** What calling a function may hand over or change. */
export function callGoals(routine: Routine, stranger: Stranger): Goal[] {
  const { evaluator, world } = stranger;
  const { value, effects, writes, action } = callDirectly(routine, evaluator);
  const reads = routine.returns === 'boolean' || routine.returns === 'void' ? [] : readsIn(value);
  const given = reads.map((read) => ({ ...read, when: whenUnpublished(unless(read.when, effects.raised), world) }));
  return [...readGoals(given, routine, evaluator), ...writeGoals(writes, routine, stranger)].map((goal) => ({
    ...goal,
    call: action,
  }));
}

/** What a table's triggers may change when the caller writes rows of their own. */
export function triggerGoals(table: Table, stranger: Stranger): Goal[] {
  const { evaluator } = stranger;
  const own = evaluator.initialRows(table).filter(({ party }) => party === 'caller');
  const inserting = evaluator.index
    .policiesFor(table.id, evaluator.role, 'insert')
    .filter(({ permissive }) => permissive);
  const results = [
    ...inserting.map((policy) => insertDirectly(table, policy, evaluator)),
    ...own.flatMap((row) => [updateDirectly(table, row, undefined, evaluator), deleteDirectly(table, row, evaluator)]),
  ];
  return results.flatMap(({ writes, action }) =>
    writeGoals(writes, undefined, stranger).map((goal) => ({ ...goal, call: action })),
  );
}

export interface DynamicGoal {
  when: Formula;
  /** The argument that is in the text unquoted, `''` if the caller steers the text less freely, or else undefined. */
  argument: string | undefined;
  isDefiner: boolean;
  /** For a body that cannot be read at all. */
  label?: string;
}

/** When an argument is one of the constants that the code compares it with, as a list of allowed names makes it. */
function isListed(text: Variable): Formula {
  const own = [...(text.atoms?.values() ?? [])].filter(({ test }) => test.kind === 'is' && isLiteralKey(test.key));
  return any([...own.map(formulaOf), text.parent ? isListed(text.parent) : FALSE]);
}

/** SQL that the function builds, and that cannot be followed. */
export const dynamicGoals = (routine: Routine, { evaluator }: Stranger): DynamicGoal[] =>
  callDirectly(routine, evaluator).effects.dynamic.flatMap(({ when, text, isDefiner }) =>
    text.cases
      .map(({ when: isText, term }): DynamicGoal => {
        const reached = and(when, isText);
        if (term.kind !== 'variable' || term.provenance !== 'input')
          return {
            when: reached,
            argument: undefined,
            isDefiner,
            label: term.kind === 'variable' && term.provenance === 'unknown' ? term.label : undefined,
          };
        return { when: unless(reached, isListed(term)), argument: term.interpolatedArgument ?? '', isDefiner };
      })
      .concat({ when: and(when, any(text.cases.map((each) => each.when))), argument: undefined, isDefiner }),
  );
