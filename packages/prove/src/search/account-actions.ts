import { quoteLiteral } from '@sbtools/schema';
import { USERS } from '../model/catalog.js';
import { HEADERS, USER_METADATA } from '../model/flows.js';
import { type Actor, signUpSql } from '../world/actor.js';
import type { Choices } from '../world/choices.js';
import type { Person } from '../world/people.js';
import type { World } from '../world/world.js';
import type { Action } from './action.js';

const withMetadata = ({ claims }: Actor, text: string): Partial<Actor> => ({
  claims: { ...claims, user_metadata: JSON.parse(text) },
});

/** Signing up with ordinary metadata, and then with each value that the code looks for there. */
export function signUps(actor: Actor, person: Person, choices: Choices): Action[] {
  return choices.json(USER_METADATA).map(({ text, isAimed = false }, index) => ({
    objectId: USERS,
    command: 'sign up',
    isOrdinary: index === 0,
    sql: signUpSql(person, text ?? '{}'),
    isAimed,
    changesActor: withMetadata(actor, text ?? '{}'),
  }));
}

/** What a caller sets without touching a table: their own metadata, and a request's headers. */
export function accountChanges({ model }: World, actor: Actor, choices: Choices): Action[] {
  const variantsOf = (slot: string) => (model.flows.of(slot).parts.size > 0 ? choices.json(slot) : []);
  const id = actor.person?.id;
  const metadata = (id !== undefined && model.tables.has(USERS) ? variantsOf(USER_METADATA).slice(1) : []).map(
    ({ text, isAimed = false }): Action => ({
      objectId: USERS,
      command: 'set metadata',
      sql: `set local request.jwt.claims = '';\nupdate auth.users set raw_user_meta_data = ${quoteLiteral(text ?? '{}')} where id = ${quoteLiteral(id ?? '')}`,
      isAimed,
      changesActor: withMetadata(actor, text ?? '{}'),
    }),
  );
  const headers = variantsOf(HEADERS).map(
    ({ text, isAimed = false }): Action => ({
      objectId: 'request.headers',
      command: 'set headers',
      sql: `set local request.headers = ${quoteLiteral(text ?? '{}')}`,
      isAimed,
      changesActor: { settings: { ...actor.settings, 'request.headers': text ?? '{}' } },
    }),
  );
  return [...metadata, ...headers];
}
