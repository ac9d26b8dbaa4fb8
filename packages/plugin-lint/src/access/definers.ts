import type { Routine } from '@sbtools/schema';
import type { Evaluator } from './evaluate/evaluator.js';
import type { Touch } from './evaluate/frame.js';
import type { World } from './evaluate/world.js';
import { referencesOf } from './logic/references.js';

/** What a stranger does to other people's rows by calling a function. A yes or no about a row does not hand it over. */
export function touchesOf(routine: Routine, caller: Evaluator): Touch[] {
  const handsOver = routine.returns !== 'boolean' && routine.returns !== 'void';
  if (!handsOver && routine.volatility !== 'volatile') return [];
  const { reads, writes } = caller.invoke(routine).log;
  return caller.beyondOwnRights(handsOver ? [...writes, ...reads] : writes);
}

const ASKS_CALLER = /^(current_setting|session_user|current_user|pg_has_role)$/;

/** Whether the function, or one that it calls, asks who the caller is. Comments do not count. */
export function asksForCaller(routine: Routine, world: World): boolean {
  return [...world.closureOf(routine).routines].some((each) => {
    const body = world.reader.body(each);
    if (!body) return /auth\.(uid|jwt|role)\s*\(/.test(each.body);
    return referencesOf(body).calls.some(({ schema, name }) => schema === 'auth' || ASKS_CALLER.test(name));
  });
}
