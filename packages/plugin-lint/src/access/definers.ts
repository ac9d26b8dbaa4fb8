import type { Routine } from '@sbtools/schema';
import type { Evaluator } from './evaluate/evaluator.js';
import type { Log, Touch } from './evaluate/frame.js';
import type { World } from './evaluate/world.js';
import { referencesOf } from './logic/references.js';
import type { Audit } from './rule.js';

/** What a stranger brings about by calling a function. */
interface Deeds extends Pick<Log, 'fault' | 'dynamic'> {
  /** To other people's rows. A yes or no about a row does not hand it over. */
  touches: Touch[];
  /** Only a user with no rows or claims yet gets through. */
  needsNewUser?: boolean;
}

export function deedsOf({ answers, world }: Audit, routine: Routine, caller: Evaluator): Deeds {
  return answers.recall(`deeds ${caller.role} ${routine.id}`, () => {
    world.dependOn(routine);
    const handsOver = routine.returns !== 'boolean' && routine.returns !== 'void';
    const isHarmless = !handsOver && routine.volatility !== 'volatile';
    if (isHarmless && !/\bexecute\b/i.test(routine.body)) return { touches: [] };
    const deedsBy = (stranger: Evaluator): Deeds => {
      const { reads, writes, fault, dynamic } = stranger.invoke(routine).log;
      const touches = isHarmless ? [] : caller.beyondOwnRights(handsOver ? [...writes, ...reads] : writes);
      return { touches, fault, dynamic };
    };
    const deeds = deedsBy(caller);
    const newUser = isHarmless || deeds.touches.length > 0 ? undefined : caller.asNewUser();
    const ofNewUser = newUser && deedsBy(newUser);
    return ofNewUser?.touches.length ? { ...ofNewUser, needsNewUser: true } : deeds;
  });
}

/** Whether the function, or one that it calls, asks who the caller is. Comments do not count. */
export const asksForCaller = ({ answers, world }: Audit, routine: Routine): boolean =>
  answers.recall(`asks ${routine.id}`, () => world.leadsTo(routine, 'caller', (each) => asksItself(each, world)));

const ASKS_CALLER = /^(current_setting|session_user|current_user|pg_has_role)$/;

function asksItself(routine: Routine, world: World): boolean {
  const body = world.reader.body(routine);
  if (!body) return /auth\.(uid|jwt|role)\s*\(/.test(routine.body);
  return referencesOf(body).calls.some(({ schema, name }) => schema === 'auth' || ASKS_CALLER.test(name));
}
