import type { Routine, Trigger } from '@sbtools/schema';
import { and, any, FALSE, type Formula, TRUE, unless } from '../logic/formula.js';
import type { Evaluator } from './evaluator.js';
import type { Frame } from './frame.js';
import { test } from './recursion.js';
import { runRoutine } from './routines.js';
import { always } from './structures.js';
import { constant, listOf, NULL, type Row, recordOf, type Value } from './value.js';
import type { Attempt } from './writes.js';

const MAX_TRIGGER_DEPTH = 3;

/** The row triggers that an ordinary session fires, in the order of their names. */
export const triggersFor = (
  { table, command }: Pick<Attempt, 'table' | 'command'>,
  timing: Trigger['timing'],
  { index }: Evaluator,
): Trigger[] =>
  index
    .triggers(table.id)
    .filter(
      (trigger) =>
        trigger.timing === timing &&
        trigger.level === 'row' &&
        (trigger.firing ?? 'always') === 'always' &&
        trigger.events.some((event) => event.toLowerCase() === command),
    );

const conditionOf = ({ definition }: Trigger): string | undefined =>
  /\bwhen\s*\((.*)\)\s*execute\s+(?:function|procedure)\b/is.exec(definition)?.[1];

function argumentsOf({ definition }: Trigger): Value {
  const list = /\bexecute\s+(?:function|procedure)\b[^(]*\((.*)\)\s*$/is.exec(definition)?.[1] ?? '';
  const texts = [...list.matchAll(/'((?:[^']|'')*)'|[^\s,]+/g)].map(([word, quoted]) => quoted ?? word);
  return listOf(texts.map((text) => always(constant(text))));
}

/** An AFTER trigger that only adds rows which no guard reads, as an audit log's does. */
function isBystander(
  { timing, schema }: Trigger,
  routine: Routine,
  { world: { ownership }, index }: Evaluator,
): boolean {
  if (timing !== 'after' || schema === 'auth') return false;
  return [...ownership.usage.callTreeOf(routine)].every((each) => {
    const { intervenes, writes } = ownership.usage.ofRoutine(each);
    return index.reader.body(each) && !intervenes && ![...writes.keys()].some((table) => ownership.isTrusted(table));
  });
}

export function fireTrigger(
  trigger: Trigger,
  attempt: Attempt,
  row: Row | undefined,
  frame: Frame,
  when: Formula,
): { fires: Formula; result: Value } {
  const { evaluator, effects, invoker } = frame;
  const { table, command, before, columns, sets = (column) => (columns.has(column) ? TRUE : FALSE) } = attempt;
  const routine = evaluator.index.routine(trigger.function);
  if (!routine || isBystander(trigger, routine, evaluator) || evaluator.triggerDepth >= MAX_TRIGGER_DEPTH)
    return { fires: FALSE, result: NULL };
  const variables = new Map<string, Value>([
    ['new', row ? recordOf(row) : NULL],
    ['old', before ? recordOf(before.row) : NULL],
    ['tg_op', constant(command.toUpperCase())],
    ['tg_when', constant(trigger.timing.toUpperCase())],
    ['tg_table_name', constant(table.name)],
    ['tg_table_schema', constant(table.schema)],
    ['tg_argv', argumentsOf(trigger)],
  ]);
  let fires = command === 'update' && trigger.columns?.length ? any(trigger.columns.map(sets)) : TRUE;
  const sql = conditionOf(trigger);
  const condition = sql === undefined ? undefined : evaluator.index.reader.expression(sql);
  if (condition)
    fires = and(
      fires,
      test(condition, { ...frame, variables, scope: undefined, routine: undefined }, and(when, fires)).yes,
    );
  if (unless(and(when, fires), effects.raised) === FALSE) return { fires: FALSE, result: NULL };
  evaluator.triggerDepth++;
  try {
    const outcome = evaluator.nested(trigger, 1, () =>
      runRoutine(routine, variables, { evaluator, invoker, trigger: routine }, effects.visibleWrites),
    );
    if (!outcome) return { fires: FALSE, result: NULL };
    effects.include(outcome.effects, and(when, fires));
    return { fires, result: outcome.value };
  } finally {
    evaluator.triggerDepth--;
  }
}
