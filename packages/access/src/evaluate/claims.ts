// Who the caller is, as their token and the session's settings tell it.

import { TRUE } from '../logic/formula.js';
import type { Evaluator } from './evaluator.js';
import { constant, firstOf, ifElse, NULL, single, type Value } from './value.js';

/** The column of `auth.users` that the `app_metadata` claim is made from. */
export const APP_METADATA = 'raw_app_meta_data';

/** Anyone can sign up, and can then add a second factor. */
const ORDINARY_CLAIMS = ['aal', 'aud', 'exp', 'iss', 'iat', 'amr', 'session_id'];

/** A value that is given to the caller, who cannot choose it. Compared with an id, it is their own. */
const granted = (label: string, { world }: Evaluator): Value =>
  single(world.variable(`claim ${label}`, { provenance: 'granted', side: 'caller', label }));

export function claim(name: string | undefined, evaluator: Evaluator): Value {
  const { world, role, persona } = evaluator;
  if (name === 'role') return constant(role);
  if (persona === 'anonymous') return NULL;
  if (name === 'sub' || name === 'email' || name === 'phone') return world.callerId;
  if (name === 'is_anonymous') return constant(false);
  if (name === 'user_metadata') return world.metadata();
  if (name !== undefined && ORDINARY_CLAIMS.includes(name)) return world.stored(`claim ${name}`);
  const value = granted(`claims.${name?.replace(/^claims\./, '')}`, evaluator);
  if (name !== 'app_metadata') return ifElse(world.flag('unset', `claim ${name}`), NULL, value);
  // An earlier step may have written the account that the next token is made from.
  const accounts = evaluator.index.table('auth.users');
  const written = accounts ? evaluator.factsAbout(accounts) : [];
  return firstOf([
    ...written.map(({ when, after }) => ({ when, value: after?.get(APP_METADATA) ?? value })),
    { when: TRUE, value },
  ]);
}

export function setting(name: string | undefined, isOptional: boolean, evaluator: Evaluator): Value {
  const { world, role } = evaluator;
  if (name === 'request.jwt.claims' || name === 'request.jwt.claim') return single({ kind: 'claims' });
  // PostgREST stopped making one setting for each claim in version 9.
  if (name?.startsWith('request.jwt.claim.'))
    return ifElse(
      world.flag('unset', 'single claims'),
      NULL,
      claim(name.slice('request.jwt.claim.'.length), evaluator),
    );
  if (name === 'role') return constant(role);
  if (name?.startsWith('request.'))
    return single(world.variable(name, { provenance: 'input', label: name, isNotNull: true }));
  if (name === undefined) return single(world.unknown('a setting whose name is computed'));
  if (!name.includes('.')) return world.stored(`setting ${name}`);
  // A setting that a transaction has made is empty afterwards, for as long as the pooled connection lives.
  const unset = isOptional ? ifElse(world.flag('stored', `never set ${name}`), NULL, constant('')) : constant('');
  return ifElse(world.flag('unset', `setting ${name}`, { label: name }), unset, granted(name, evaluator));
}
