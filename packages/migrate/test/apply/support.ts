import { type Adapter, introspect } from '@sbtools/postgres';
import { qualifiedName } from '@sbtools/schema';
import { afterAll } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { applyMigrations } from '../../src/apply/index.js';

export const idOf = (number: number) => `${20300101000000 + number}_step`;

/** A history with one file for each argument. */
export const history = (...texts: string[]) => texts.map((sql, index) => ({ id: idOf(index + 1), sql }));

export const T = 'create table t (id int primary key, total int);';
export const ROWS = 'insert into t select g, g * 7 from generate_series(1, 20) g;';

export const valueIn = async (adapter: Adapter, sql: string) => Object.values((await adapter.query(sql))[0] ?? {})[0];

/** A database to which these migrations have been applied. */
export const given = async (...applied: string[]) => givenIn(await createDatabase(), applied);

const EMPTY_AGAIN = `reset all; set client_min_messages = warning;
  do $$ declare name text; begin
    for name in select 'publication ' || quote_ident(pubname) from pg_publication
      union all select 'schema ' || quote_ident(nspname) from pg_namespace where nspname !~ '^(pg_|information_schema)'
    loop execute 'drop ' || name || ' cascade'; end loop;
  end $$; create schema public; reset all`;
let reused: ReturnType<typeof createDatabase> | undefined;
afterAll(() => {
  reused = undefined;
});

/** Like `given`, at a fraction of the cost: it empties the database that the previous call gave. */
export async function givenAgain(...applied: string[]) {
  reused ??= createDatabase();
  const database = await reused;
  await database.adapter.exec(EMPTY_AGAIN);
  return givenIn(database, applied);
}

async function givenIn(database: Awaited<ReturnType<typeof createDatabase>>, applied: string[]) {
  const { adapter } = database;
  await applyMigrations(adapter, history(...applied));
  return {
    ...database,
    value: (sql: string) => valueIn(adapter, sql),
    /** The history with more files after the applied ones. */
    files: (...pending: string[]) => history(...applied, ...pending),
    apply: (pending: string[], options = {}) => applyMigrations(adapter, history(...applied, ...pending), options),
  };
}

/** The error of a call that must fail. */
export const errorOf = (call: Promise<unknown>) =>
  call.then(
    () => Promise.reject(new Error('it did not fail')),
    (error) => error,
  );

/** Other tests make roles on the same server. */
export async function schemaOf(adapter: Adapter, profile: 'postgres' | 'supabase' = 'postgres') {
  return { ...(await introspect(adapter, { profile })), roles: [] };
}

/** The schema and every row, whatever the order of columns. */
export async function dump(adapter: Adapter) {
  const schema = await schemaOf(adapter);
  const rows = new Map();
  for (const table of schema.tables) {
    table.columns.sort((left, right) => (left.name < right.name ? -1 : 1));
    rows.set(
      table.id,
      await adapter.query(`select to_jsonb(r.*)::text as row from ${qualifiedName(table)} r order by 1`),
    );
  }
  return { schema, rows };
}
