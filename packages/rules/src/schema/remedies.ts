import { type Audit, type Caller, revokeExecute } from '@sbtools/access';
import { quoteIdent, type Routine, routineSignature } from '@sbtools/schema';
import type { Remedy } from '@sbtools/sdk';
import { referencesOf } from '@sbtools/sql/code';
import { usesOfName } from './name-uses.js';
import type { Report } from './rule.js';

export type Fix = Pick<Report, 'fix' | 'remedy'>;

/** A new migration. It is unsafe unless said otherwise, since most change who may do what. */
export const migration = (title: string, sql: string, safety: Remedy['safety'] = 'unsafe', note?: string): Fix => ({
  fix: note === undefined ? sql : `-- ${note}\n${sql}`,
  remedy: { kind: 'migration', title, safety, steps: [{ sql }] },
});

/** Only a person can tell what is right. */
export const advice = (title: string): Fix => ({
  fix: `-- ${title}.`,
  remedy: { kind: 'advice', title, safety: 'unsafe' },
});

/** Names that functions without a search path resolve today go on resolving. */
export function pinSearchPath(routine: Routine, { index }: Audit): Fix {
  const isSupabase = index.settings.profile === 'supabase';
  const kind = routine.kind === 'procedure' ? 'procedure' : 'function';
  const sql = `alter ${kind} ${routineSignature(routine)} set search_path = public, ${isSupabase ? 'extensions, ' : ''}pg_temp;`;
  // Elsewhere, callers may rely on a search path that the migrations do not show.
  return migration('Fix its search path', sql, isSupabase ? 'safe' : 'unsafe');
}

const HIDDEN_SCHEMAS = ['private', 'internal'];

export const isCalledByPolicy = (routine: Routine, { graph, index }: Audit): boolean =>
  usesOfName(routine, graph).policies.some((policy) =>
    index
      .clausesOf(policy)
      .some((clause) => referencesOf(clause).calls.some((call) => index.overloads(call).includes(routine))),
  );

/**
 * Takes a function out of the callers' reach. Policies, views, defaults and invoker functions call it with the caller's
 * rights, so revoking EXECUTE would break them. Those that are bound to it keep working in a schema that is not served.
 */
export function hideFunction(routine: Routine, callers: readonly Caller[], audit: Audit): Fix {
  const { graph, index } = audit;
  const { functions, isInRelation } = usesOfName(routine, graph);
  const namers = functions.filter((each) => each !== routine && !each.standardBody);
  const isBound =
    isInRelation ||
    isCalledByPolicy(routine, audit) ||
    functions.some((each) => each.standardBody && each.security === 'invoker');
  if (!isBound && namers.every(({ security }) => security === 'definer'))
    return migration(
      'Revoke EXECUTE from the API',
      revokeExecute(routine, callers),
      'unsafe',
      'Check the caller in its body, or:',
    );
  const hidden = HIDDEN_SCHEMAS.find(
    (name) =>
      !index.serves(name) &&
      !(
        graph.schemas.some((each) => each.name === name) &&
        callers.some(({ privileges }) => privileges.usesSchema(name))
      ),
  );
  if (namers.length > 0 || hidden === undefined)
    return advice(
      "Check the caller in its body. Policies or functions call it with the caller's rights, so revoking EXECUTE would break them",
    );
  return migration(
    'Move it to a schema that the API cannot use',
    `create schema if not exists ${quoteIdent(hidden)};\nalter function ${routineSignature(routine)} set schema ${quoteIdent(hidden)};`,
    'unsafe',
    'Policies and views go on calling it there. Revoking EXECUTE would break them.',
  );
}
