import { type Argument, inputArguments, type Routine, type Table } from '@sbtools/schema';
import { referencesOf } from '@sbtools/sql/code';
import type { Audit } from './audit.js';
import { isTenantArgument, isUserArgument, ownerColumnOf, tenantColumnOf } from './column-names.js';
import type { Evaluator } from './evaluate/evaluator.js';
import type { Log, Touch } from './evaluate/frame.js';
import type { Value } from './evaluate/value.js';
import type { World } from './evaluate/world.js';

/** What a stranger brings about by calling a function. */
interface Deeds extends Pick<Log, 'fault' | 'dynamic' | 'ownWrites'> {
  /** To other people's rows. A yes or no about a row does not hand it over. */
  touches: Touch[];
  /** Only a user with no rows or claims yet gets through. */
  needsNewUser?: boolean;
  /** They get through by being who they are, or a member of their own tenant, and then name someone else's row. */
  checksOther?: boolean;
}

export function deedsOf({ answers, world }: Audit, routine: Routine, caller: Evaluator): Deeds {
  return answers.recall(`deeds ${caller.role} ${routine.id}`, () => {
    world.dependOn(routine);
    const handsOver = routine.returns !== 'boolean' && routine.returns !== 'void';
    const isHarmless = !handsOver && routine.volatility !== 'volatile';
    if (isHarmless && !/\bexecute\b/i.test(routine.body)) return { touches: [] };
    const deedsBy = (stranger: Evaluator, given?: (Value | undefined)[]): Deeds => {
      const { reads, writes, ownWrites, fault, dynamic } = stranger.invoke(routine, given).log;
      const touches = isHarmless ? [] : caller.beyondOwnRights(handsOver ? [...writes, ...reads] : writes);
      return { touches, ownWrites, fault, dynamic };
    };
    const deeds = deedsBy(caller);
    if (isHarmless || deeds.touches.length > 0) return deeds;
    const newUser = caller.asNewUser();
    const ofNewUser = newUser && deedsBy(newUser);
    if (ofNewUser?.touches.length) return { ...ofNewUser, needsNewUser: true };
    const guesses = ownArguments(routine);
    const member = caller.asMember(guesses.length > 0);
    if (!member) return deeds;
    for (const given of guesses.length > 0 ? guesses : [[]]) {
      // Of a table that is nobody's in particular, a member may well be meant to have every row.
      const touches = deedsBy(member, given).touches.filter(({ table }) => isDivided(world.table(table)));
      if (touches.length > 0) return { ...deeds, touches, checksOther: true };
    }
    return deeds;
  });
}

const isDivided = (table: Table | undefined): boolean =>
  table !== undefined && (tenantColumnOf(table) ?? ownerColumnOf(table)) !== undefined;

const OWN_TENANT: Value = { kind: 'own', isTenant: true };

/** Ways to pass the caller's own tenant or id, with an argument left to name someone else's row. */
function ownArguments({ args }: Routine): (Value | undefined)[][] {
  const inputs = inputArguments(args);
  const ids = inputs.filter(({ name = '', type }) => /^(uuid|\w*int)/.test(type) || /id$/i.test(name));
  const passing = (own: Argument[], value: Value): (Value | undefined)[][] =>
    own.length < ids.length ? [inputs.map((input) => (own.includes(input) ? value : undefined))] : [];
  const tenants = ids.filter(({ name = '' }) => isTenantArgument(name));
  if (tenants.length > 0) return passing(tenants, OWN_TENANT);
  const users = ids.filter(({ name = '' }) => isUserArgument(name));
  if (users.length > 0) return passing(users, { kind: 'self' });
  return ids.length === 2 ? ids.flatMap((id) => passing([id], OWN_TENANT)) : [];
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
