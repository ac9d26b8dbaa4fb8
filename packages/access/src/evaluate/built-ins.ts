import { derived, equals } from './operators.js';
import { all } from './truth.js';
import { constant, DATA, is, NULL, traitsOf, UNKNOWN, type Value } from './value.js';

export interface Caller {
  role: string;
  /** It has no user id. */
  isAnonymous: boolean;
  /**
   * `new` has just signed up, so it has no custom claims, and rows only where a trigger on `auth.users` made them.
   * `member` belongs to a tenant of its own, and may well run it.
   */
  standing: 'none' | 'new' | 'member';
}

export const METADATA: Value = { kind: 'chosen', flaw: { kind: 'metadata' } };
const STANDARD_CLAIMS = ['', 'iss', 'iat', 'amr', 'session_id'];
const textOf = (value: Value | undefined): string | undefined =>
  value?.kind === 'constant' && typeof value.value === 'string' ? value.value : undefined;

/** One claim of the caller's token. */
export function claim(name: string | undefined, { role, isAnonymous, standing }: Caller): Value {
  if (name === 'role') return { kind: 'role', value: role };
  const isIdentity = name === 'sub' || name === 'email' || name === 'phone';
  if (isAnonymous) return constant(null, { tie: isIdentity ? 'own' : 'gated' });
  if (isIdentity) return { kind: 'self' };
  // Anyone can sign up, and can then add a second factor.
  if (name === 'is_anonymous') return constant(false);
  if (name === 'aal' || name === 'aud' || name === 'exp') return DATA;
  if (name === 'user_metadata') return METADATA;
  return standing === 'new' && !STANDARD_CLAIMS.includes(name ?? '')
    ? constant(null, { tie: 'gated' })
    : { kind: 'own' };
}

/** `subject -> key`, and its relatives. */
export function fieldOf(subject: Value, key: Value | undefined, caller: Caller): Value {
  const first = key?.kind === 'list' ? key.items[0] : key;
  if (subject.kind === 'claims') return claim(textOf(first)?.replace(/^\{\s*"?|"?\s*[,}].*$/g, ''), caller);
  return subject.kind === 'constant' && subject.value !== null ? constant(null, traitsOf([subject])) : subject;
}

/** `claims @> '{…}'` holds as far as each claim that it names does. */
export function containsClaims(pattern: string, caller: Caller): Value {
  let named: unknown;
  try {
    named = JSON.parse(pattern);
  } catch {
    return UNKNOWN;
  }
  return all(
    Object.entries(named ?? {}).map(([name, value]) =>
      equals(claim(name, caller), constant(typeof value === 'string' ? value : JSON.stringify(value))),
    ),
  );
}

function setting(name: string | undefined, caller: Caller): Value {
  if (name === 'request.jwt.claims' || name === 'request.jwt.claim') return { kind: 'claims' };
  if (name?.startsWith('request.jwt.claim.')) return claim(name.slice('request.jwt.claim.'.length), caller);
  if (name === 'role') return { kind: 'role', value: caller.role };
  if (name?.startsWith('request.')) return { kind: 'chosen' };
  // Outside Supabase, a setting that the application makes is how a caller is known.
  return name?.includes('.') ? { kind: /user|uid|tenant|org|account/.test(name) ? 'self' : 'own' } : DATA;
}

/** Only `%s` puts a value in as it is. */
function format([template, ...values]: Value[]): Value {
  const text = textOf(template);
  if (text === undefined) return derived([template ?? DATA, ...values], false);
  let next = 0;
  const used: Value[] = [];
  const filled = text.replace(/%(?:(\d+)\$)?-?\d*([sIL%])/g, (_match, position: string | undefined, type: string) => {
    if (type === '%') return '%';
    next = position === undefined ? next + 1 : Number(position);
    const value = values[next - 1] ?? DATA;
    used.push(type === 's' ? value : quoted(value));
    return type === 'L' ? `'${textOf(value)?.replaceAll("'", "''")}'` : (textOf(value) ?? '');
  });
  return used.every((value) => textOf(value) !== undefined) ? constant(filled) : derived(used, false);
}

const quoted = (value: Value): Value => (value.kind === 'chosen' ? { ...value, pasted: undefined } : value);

/** PostgreSQL's and Supabase's own functions. `currentUser` differs from the caller's role inside a definer function. */
export function callBuiltIn(name: string, values: Value[], caller: Caller, currentUser: string): Value {
  const [first = DATA, second] = values;
  switch (name) {
    case 'auth.uid':
      return claim('sub', caller);
    case 'auth.email':
    case 'auth.role':
      return claim(name.slice('auth.'.length), caller);
    case 'auth.jwt':
      return { kind: 'claims' };
    case 'current_setting':
      return setting(textOf(first), caller);
    case 'current_user':
      return { kind: 'role', value: currentUser };
    case 'session_user':
      return { kind: 'role', value: 'authenticator' };
    case 'pg_has_role':
      return constant(false, { tie: 'gated' });
    case 'json_extract_path':
    case 'jsonb_extract_path':
    case 'json_extract_path_text':
    case 'jsonb_extract_path_text':
      return fieldOf(first, second, caller);
    case 'format':
      return format(values);
    case 'quote_ident':
    case 'quote_literal':
    case 'quote_nullable':
      return quoted(first);
    case 'starts_with':
    case 'jsonb_exists':
      return equals(first, second ?? DATA);
    case 'bool_or':
    case 'bool_and':
    case 'max':
    case 'min':
    case 'unnest':
      return first.kind === 'list' ? (first.items[0] ?? constant(null, traitsOf([first]))) : first;
    case 'array_agg':
      return is(first, null) ? { ...NULL, ...traitsOf([first]) } : { kind: 'list', items: [first] };
    default:
      return derived(values, !/^concat|build_|^num_/.test(name.replace(/^jsonb?_/, '')));
  }
}
