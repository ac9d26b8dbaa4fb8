import type { Adapter } from '@sbtools/postgres';
import { qualifiedName, quoteIdent } from '@sbtools/schema';
import type { LiveTable } from './live-table.js';

// These run in a transaction. After a failure its rollback undoes them, so they clean up only on success.

/** Under these, every type's text reads back as the same value. */
export const TEXT_SETTINGS: Readonly<Record<string, string>> = {
  search_path: '',
  DateStyle: 'ISO, MDY',
  IntervalStyle: 'postgres',
  TimeZone: 'UTC',
  extra_float_digits: '3',
  bytea_output: 'hex',
  lc_monetary: 'C',
  xmloption: 'content',
  array_nulls: 'on',
  quote_all_identifiers: 'off',
};

/** With row security off, a policy that would hide rows raises an error. */
export const COPY_SETTINGS: Readonly<Record<string, string>> = {
  ...TEXT_SETTINGS,
  standard_conforming_strings: 'on',
  row_security: 'off',
  client_min_messages: 'warning',
  jit: 'off',
};

/** Gives the values that the settings had. */
async function setLocally(adapter: Adapter, settings: Record<string, string>): Promise<Record<string, string>> {
  const rows = await adapter.query<{ key: string; before: string }>(
    'select key, pg_catalog.current_setting(key) as before, pg_catalog.set_config(key, value, true) from pg_catalog.json_each_text($1::text::json)',
    [JSON.stringify(settings)],
  );
  return Object.fromEntries(rows.map(({ key, before }) => [key, before]));
}

export async function withSettings<Result>(
  adapter: Adapter,
  settings: Record<string, string>,
  work: () => Promise<Result>,
): Promise<Result> {
  const before = await setLocally(adapter, settings);
  const result = await work();
  await setLocally(adapter, before);
  return result;
}

export const withCopySettings = <Result>(adapter: Adapter, work: () => Promise<Result>): Promise<Result> =>
  withSettings(adapter, COPY_SETTINGS, work);

/** format() gives the type's own output, where a cast would trim char(n). IS NULL would hold for a row of NULLs. */
export const asText = (value: string): string =>
  `(case when pg_catalog.num_nulls(${value}) = 0 then pg_catalog.format('%s', ${value}) end) collate pg_catalog."C"`;

export type Alteration = [alter: string, undo: string];

/** Runs `work` between the two statements of each pair. */
export async function whileAltered<Result>(
  adapter: Adapter,
  alterations: readonly Alteration[],
  work: () => Promise<Result>,
): Promise<Result> {
  for (const [alter] of alterations) await adapter.exec(alter);
  const result = await work();
  for (const [, undo] of alterations) await adapter.exec(undo);
  return result;
}

/** Forced row-level security applies even to the owner. No other session sees it off, since this is never committed. */
export function unforceRls(table: LiveTable): Alteration[] {
  const alter = `alter table ${qualifiedName(table)}`;
  return table.isRlsForced ? [[`${alter} no force row level security`, `${alter} force row level security`]] : [];
}

/** Bits of `pg_trigger.tgtype`, and values of `pg_rewrite.ev_type`. */
const EVENTS = { insert: [4, '3'], delete: [8, '4'], update: [16, '2'] } as const;

const REACTIONS = `
  with tree as (select $1::oid as oid union select relid from pg_partition_tree($1::oid::regclass))
  select 'trigger' as kind, tgrelid::regclass::text as relation, tgname as name, tgenabled as firing from pg_trigger
  where not tgisinternal and tgenabled <> 'D' and tgtype & $2 <> 0 and tgname !~ '^_sbt_tmp_' and tgrelid in (table tree)
  union all select 'rule', ev_class::regclass::text, rulename, ev_enabled from pg_rewrite
  where ev_class = $1::oid and ev_enabled <> 'D' and ev_type = $3::text::"char"`;

export interface Reaction {
  kind: 'trigger' | 'rule';
  relation: string;
  name: string;
  /** As usual, always, or only on a replica. */
  firing: 'O' | 'A' | 'R';
}

/** The user's triggers and rules that a write would set off. */
export const reactionsTo = (adapter: Adapter, table: LiveTable, event: keyof typeof EVENTS): Promise<Reaction[]> =>
  adapter.query<Reaction>(REACTIONS, [table.oid, ...EVENTS[event]]);

/** Putting values back is not a change of them: no `updated_at` should move, and no webhook fire. */
export const disableReactions = (reactions: readonly Reaction[]): Alteration[] =>
  reactions.map(({ kind, relation, name, firing }) => [
    `alter table only ${relation} disable ${kind} ${quoteIdent(name)}`,
    // A table with deferred checks pending cannot be altered.
    `set constraints all immediate;
     alter table only ${relation} enable ${{ O: '', A: 'always', R: 'replica' }[firing]} ${kind} ${quoteIdent(name)}`,
  ]);
