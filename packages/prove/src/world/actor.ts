import { quoteIdent, quoteLiteral } from '@sbtools/schema';
import { APP_METADATA, CLAIMS, HEADERS, partSlot, SESSION_USER, SETTINGS, USER_METADATA } from '../model/flows.js';
import { USER } from '../model/kinds.js';
import { Choices } from './choices.js';
import type { Person } from './people.js';
import type { World } from './world.js';

/** Who makes a request. */
export interface Actor {
  role: string;
  /** Absent for a caller who is not signed in, or whose settings were never set. */
  person?: Person;
  claims: Record<string, unknown>;
  settings: Record<string, string>;
}

const STANDARD_CLAIMS = new Set(['sub', 'email', 'role', 'user_metadata', 'app_metadata']);

/** The person with the claims and settings that the application would give: their own ids, and no rank. */
export function actorOf(world: World, role: string, person?: Person): Actor {
  const { flows, kinds, ownedKinds, columns, usedSlots } = world.model;
  if (!person) return { role, claims: { role }, settings: {} };
  const choices = new Choices(world, person, { word: person.name, number: person.number, uuid: person.id });
  const ownValue = (slot: string): unknown => {
    const kind = kinds.get(slot);
    const { parts, isList, compared } = flows.of(slot);
    if (parts.size > 0) return JSON.parse(choices.json(slot)[0]?.text ?? '{}');
    if (kind === undefined || !ownedKinds.has(kind)) return undefined;
    const id = world.idOf(kind, person, [...compared].flatMap((other) => columns.get(other)?.family ?? [])[0]);
    return isList ? [id] : id;
  };
  const entriesOf = (whole: string, keys: Iterable<string>): [string, unknown][] =>
    [...keys]
      .map((key): [string, unknown] => [key, ownValue(partSlot(whole, key))])
      .filter(([, value]) => value !== undefined);
  const custom = [...flows.of(CLAIMS).parts].filter((key) => !STANDARD_CLAIMS.has(key));
  const settings = entriesOf(SETTINGS, flows.of(SETTINGS).parts).map(([name, value]) => [name, String(value)]);
  const headers = ownValue(HEADERS);
  const isUsed = (claim: string): boolean => usedSlots.has(partSlot(CLAIMS, claim));
  return {
    role,
    person,
    claims: {
      sub: world.idOf(USER, person),
      role,
      email: person.email,
      // Anyone can add a second factor to an account of their own.
      ...(isUsed('aal') && { aal: 'aal2' }),
      ...(isUsed('is_anonymous') && { is_anonymous: false }),
      user_metadata: ownValue(USER_METADATA),
      app_metadata: ownValue(APP_METADATA),
      ...Object.fromEntries(entriesOf(CLAIMS, custom)),
    },
    settings: Object.fromEntries([...settings, ...(headers ? [['request.headers', JSON.stringify(headers)]] : [])]),
  };
}

/** What PostgREST or the application does before a request. */
export function loginSql({ model }: World, { role, claims, settings }: Actor): string {
  const isSupabase = model.columns.has(USER);
  const usesClaims =
    isSupabase || [...model.flows.of(CLAIMS).parts].some((key) => model.usedSlots.has(partSlot(CLAIMS, key)));
  const all = { ...(usesClaims && { 'request.jwt.claims': JSON.stringify(claims) }), ...settings };
  const session = isSupabase && ['anon', 'authenticated'].includes(role) ? 'authenticator' : role;
  return [
    ...(model.usedSlots.has(SESSION_USER) ? [`set local session authorization ${quoteIdent(session)}`] : []),
    `set local role ${quoteIdent(role)}`,
    ...Object.entries(all).map(
      ([name, value]) => `set local ${name.split('.').map(quoteIdent).join('.')} = ${quoteLiteral(value)}`,
    ),
  ].join(';\n');
}

/** What the Auth server does: it adds the user, with no request's claims, and later confirms the address. */
export function signUpSql({ id, email }: Person, metadata: string): string {
  const values = [id, email, metadata, '{"provider":"email"}'].map(quoteLiteral).join(', ');
  return `set local request.jwt.claims = '';
insert into auth.users (id, email, raw_user_meta_data, raw_app_meta_data) values (${values});
update auth.users set email_confirmed_at = now() where id = ${quoteLiteral(id)}`;
}
