import { inputArguments, type Routine } from '@sbtools/schema';
import type { Call } from '@sbtools/sql/code';
import { and, any, FALSE, type Formula, not } from '../logic/formula.js';
import { positionOf } from '../schema-index.js';
import { propagatesNull } from './compare.js';
import { Effects, type Frame, isBound, topFrame } from './frame.js';
import { evaluate } from './recursion.js';
import { type Outcome, runRoutine } from './routines.js';
import { always } from './structures.js';
import { constant, ifElse, keyOfValue, listOf, mergeReads, NO_READS, NULL, type Value, withReads } from './value.js';

/** Types are not tracked, so among overloads of one arity a cast or a column's type decides, and else the first. */
function bestFit(candidates: readonly Routine[], { args }: Call, frame: Frame): Routine {
  const others = candidates.filter((each) => each !== frame.routine);
  const score = (routine: Routine): number => {
    const inputs = inputArguments(routine.args);
    const typeOf = (at: number): string | undefined => {
      const expr = args[at];
      if (!expr || expr.casts) return expr?.casts?.at(-1);
      if ('call' in expr && expr.call === 'uid') return 'uuid';
      return 'path' in expr ? frame.routine?.args.find(({ name }) => name === expr.path.at(-1))?.type : undefined;
    };
    return inputs.filter(({ type }, at) => typeOf(at) === type).length + (inputs.length === args.length ? 0.5 : 0);
  };
  return (others.length > 0 ? others : candidates).reduce((best, each) => (score(each) > score(best) ? each : best));
}

export function callRoutine(
  candidates: readonly Routine[],
  call: Call,
  given: readonly Value[],
  frame: Frame,
  when: Formula,
): Value {
  const { evaluator, effects, invoker } = frame;
  const routine = candidates.length === 1 ? (candidates[0] as Routine) : bestFit(candidates, call, frame);
  if (invoker === evaluator.role && !evaluator.privileges.onFunction(routine, { isBound: isBound(frame) })) {
    effects.raise(when, 'insufficient_privilege');
    return NULL;
  }
  const values = inputArguments(routine.args).map(({ name, mode, default: fallback }, at) => {
    if (mode === 'variadic' && !call.variadic) return listOf(given.slice(at).map(always));
    const value = given[positionOf(call, name, at)];
    const expr = value || fallback === undefined ? undefined : evaluator.index.reader.expression(fallback);
    return value ?? (expr ? evaluate(expr, topFrame(evaluator, effects, invoker), when) : NULL);
  });
  const isSkipped = routine.strict ? any(values.map(propagatesNull)) : FALSE;
  const outcome = invoke(routine, values, frame);
  effects.include(outcome.effects, and(when, not(isSkipped)));
  const reads =
    routine.returns === 'boolean' ? NO_READS : values.reduce((all, each) => mergeReads(all, each.reads), NO_READS);
  return withReads(ifElse(isSkipped, NULL, outcome.value), routine.volatility === 'immutable' ? reads : NO_READS);
}

/** Runs a function by itself, so that one run serves every call with these arguments. */
export function invoke(
  routine: Routine,
  values: readonly Value[],
  frame: Pick<Frame, 'evaluator' | 'effects' | 'invoker' | 'trigger'>,
): Outcome {
  const { evaluator, effects, invoker, trigger } = frame;
  const earlier = effects.visibleWrites;
  const user = routine.security === 'definer' ? '' : invoker;
  const key = `call ${routine.id} ${user} ${routine.volatility === 'volatile' ? trigger?.id : ''} ${values.map(keyOfValue).join(';')}`;
  return evaluator.remember(key, earlier, () => {
    const variables = new Map<string, Value>();
    for (const [at, { name = '' }] of inputArguments(routine.args).entries()) {
      const value = { cases: (values[at] ?? NULL).cases, reads: NO_READS };
      variables.set(name, value).set(`$${at + 1}`, value);
    }
    const outcome = evaluator.nested(routine, 2, () => runRoutine(routine, variables, frame, earlier));
    return outcome ?? { value: routine.returns === 'boolean' ? constant(false) : NULL, effects: new Effects() };
  });
}
