import type { Routine, Table } from '@sbtools/schema';
import type { Evaluator } from '../evaluate/evaluator.js';
import type { World } from '../evaluate/world.js';

/** Whether PostgREST can call it at all. */
export const isCallable = ({ kind, returns }: Routine): boolean =>
  kind === 'function' && returns !== 'trigger' && returns !== 'event_trigger';

export const tablesWrittenBy = (routine: Routine, world: World): Table[] =>
  [...world.ownership.usage.callTreeOf(routine)].flatMap((each) => [
    ...world.ownership.usage.ofRoutine(each).writes.keys(),
  ]);

/** It writes nothing, and a yes or no hands over no row. */
const isHarmless = (routine: Routine, world: World): boolean =>
  (routine.returns === 'boolean' || routine.returns === 'void') &&
  tablesWrittenBy(routine, world).length === 0 &&
  [...world.ownership.usage.callTreeOf(routine)].every(
    (each) => world.index.reader.body(each) && !/\bexecute\b/i.test(each.body),
  );

/** The functions that a role can call, and that may run with rights which are not the caller's. */
export const entryPointsOf = ({ index, privileges, world }: Evaluator): Routine[] =>
  index.graph.functions.filter(
    (routine) =>
      isCallable(routine) &&
      privileges.onFunction(routine) &&
      !isHarmless(routine, world) &&
      (routine.standardBody ||
        /\bexecute\b/i.test(routine.body) ||
        [...world.ownership.usage.callTreeOf(routine)].some(({ security }) => security === 'definer')),
  );
