import type { ClientRole } from '../request.js';
import { type Client, propertyOf, textOf, type Value, wordsOf } from './value.js';

const PACKAGE = /@supabase\/(supabase-js|ssr|auth-helpers-\w+)|^#supabase\/server$/;
const FACTORY = /^(create\w*Client|useSupabaseClient|serverSupabase(Client|ServiceRole))$/;

/** The client that a call to a package makes, if it is one of Supabase's. */
export function clientFrom(specifier: string, name: string, [, key, options]: readonly Value[]): Client | undefined {
  // Nuxt imports its composables by itself.
  const isFactory = FACTORY.test(name) && (PACKAGE.test(specifier) || (specifier === '' && !name.startsWith('create')));
  if (!isFactory) return undefined;
  const schema = propertyOf(propertyOf(options, 'db'), 'schema');
  const takesKey = /^create(Server|Browser)?Client$/.test(name);
  const byKey = key ? roleOfKey(key) : 'unknown';
  // A user's token in the header decides the role, whatever the key.
  const hasToken = propertyOf(propertyOf(propertyOf(options, 'global'), 'headers'), 'Authorization') !== undefined;
  const usual = name.endsWith('ServiceRole')
    ? 'service'
    : name === 'createBrowserClient' || !takesKey
      ? 'user'
      : 'unknown';
  const role = hasToken && byKey === 'service' ? 'unknown' : byKey === 'unknown' ? usual : byKey;
  return { kind: 'client', role, schema: schema ? textOf(schema) : 'public', isCertain: true };
}

/** A key is seldom in the code, so the name of the variable that holds it is usually all there is to go by. */
function roleOfKey(key: Value): ClientRole {
  const text = wordsOf(key)
    .map((word) => (word.startsWith('eyJ') ? Buffer.from(word.split('.')[1] ?? '', 'base64url').toString() : word))
    .join(' ');
  const [isService, isUser] = [/service|secret/i.test(text), /anon|publishable/i.test(text)];
  return isService === isUser ? 'unknown' : isService ? 'service' : 'user';
}

/** Other query builders also have `from` and `select`. */
const OTHER_LIBRARY = /^(npm:)?(knex|kysely|drizzle-orm|typeorm|objection|squel|rxjs|gsap|node:)/;

/** What is only used as a client, such as a parameter or the result of a hook, is taken for one with an unknown key. */
export function asClient(value: Value): Client | undefined {
  if (value.kind === 'client') return value;
  if (value.kind !== 'unknown' && value.kind !== 'external') return undefined;
  const isGlobalClass = value.kind === 'external' && value.specifier === '' && /^[A-Z]/.test(value.words[0] ?? '');
  if (isGlobalClass || (value.kind === 'external' && OTHER_LIBRARY.test(value.specifier))) return undefined;
  return {
    kind: 'client',
    role: 'unknown',
    schema: 'public',
    isCertain: false,
    isStorage: value.words.at(-1) === 'storage',
  };
}
