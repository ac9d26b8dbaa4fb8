import type { Adapter } from '@sbtools/postgres';
import { qualifiedName, quoteIdent } from '@sbtools/schema';
import type { LiveTable } from './live-table.js';

// These run in a transaction. After a failure its rollback undoes them, so they clean up only on success.

/** Under these, every type's text reads back as the same value, and a policy cannot hide a row without an error. */
const EXACT_SETTINGS = {
  search_path: '',
  DateStyle: 'ISO, MDY',
  IntervalStyle: 'postgres',
  TimeZone: 'UTC',
  extra_float_digits: '3',
  bytea_output: 'hex',
  lc_monetary: 'C',
  xmloption: 'content',
  array_nulls: 'on',
  row_security: 'off',
};

/** Gives the values that the settings had. */
async function setLocally(adapter: Adapter, settings: Record<string, string>): Promise<Record<string, string>> {
  const rows = await adapter.query<{ key: string; before: string }>(
    'select key, pg_catalog.current_setting(key) as before, pg_catalog.set_config(key, value, true) from pg_catalog.json_each_text($1::text::json)',
    [JSON.stringify(settings)],
  );
  return Object.fromEntries(rows.map(({ key, before }) => [key, before]));
}

export async function withExactText<Result>(adapter: Adapter, work: () => Promise<Result>): Promise<Result> {
  const before = await setLocally(adapter, EXACT_SETTINGS);
  const result = await work();
  await setLocally(adapter, before);
  return result;
}

/** Runs `work` between the two statements of each pair. */
export async function whileAltered<Result>(
  adapter: Adapter,
  pairs: [alter: string, undo: string][],
  work: () => Promise<Result>,
): Promise<Result> {
  for (const [alter] of pairs) await adapter.exec(alter);
  const result = await work();
  for (const [, undo] of pairs) await adapter.exec(undo);
  return result;
}

/** Forced row-level security binds even the owner. Lifted inside a transaction, no one else ever sees it off. */
export async function liftingForcedRls(adapter: Adapter, table: LiveTable): Promise<[string, string][]> {
  const bound = await adapter.query(
    'select from pg_class where oid = $1::oid and relforcerowsecurity and row_security_active(oid)',
    [table.oid],
  );
  const alter = `alter table ${qualifiedName(table)}`;
  return bound.map(() => [`${alter} no force row level security`, `${alter} force row level security`]);
}

/** Putting rows back is not a change of them: no `updated_at` should move, and no webhook fire. */
export async function silencingTriggers(adapter: Adapter, table: LiveTable): Promise<[string, string][]> {
  const triggers = await adapter.query<{ relation: string; name: string; isAlways: boolean }>(
    `select tgrelid::regclass::text as relation, tgname as name, tgenabled = 'A' as "isAlways" from pg_trigger
     where not tgisinternal and tgenabled in ('O', 'A') and (tgrelid = $1::oid or tgrelid in (select relid from pg_partition_tree($1::oid::regclass)))`,
    [table.oid],
  );
  return triggers.map(({ relation, name, isAlways }) => [
    `alter table only ${relation} disable trigger ${quoteIdent(name)}`,
    // A table with deferred checks pending cannot be altered.
    `set constraints all immediate; alter table only ${relation} enable ${isAlways ? 'always ' : ''}trigger ${quoteIdent(name)}`,
  ]);
}
