import { parseSql } from '@sbtools/sql/changes';
import { expect, test } from 'vitest';
import { installServiceOwners, tryAsHostedRole } from '../../src/index.js';
import { createDatabase } from '../server.js';

const { adapter } = await createDatabase({ supabase: true });
await installServiceOwners(adapter);
await adapter.exec(`create table notes (id int primary key, owner uuid references auth.users);
  create function touch() returns trigger language plpgsql as 'begin return new; end';
  create trigger touch before update on auth.users for each row execute function touch();`);

const attempt = async (sql: string) => tryAsHostedRole(adapter, sql, (await parseSql(sql)).statements[0].changes);

test.each([
  'alter table auth.users rename phone to mobile',
  'alter table storage.objects enable row level security',
  "comment on trigger touch on auth.users is 'hook'",
  "create type auth.kind as enum ('a')",
  "create or replace function auth.uid() returns uuid language sql as 'select null::uuid'",
  'create index concurrently on storage.objects (name)',
  'delete from auth.schema_migrations',
  "delete from storage.buckets where id = 'old'",
  'alter table notes disable trigger all',
  "copy notes from '/dev/null'",
  'update pg_catalog.pg_index set indisready = false where false',
  'do $$ begin alter table auth.users add plan text; end $$',
  'create role boss superuser',
  'alter role anon login',
  'alter table notes owner to supabase_admin',
])('refuses %s', (sql) => expect(attempt(sql)).rejects.toMatchObject({ code: '42501' }));

test.each([
  'create table profiles (id uuid references auth.users, client uuid references auth.oauth_clients)',
  'create schema private',
  'alter table notes enable row level security',
  "comment on schema public is 'ours'",
  'create trigger made after insert on auth.users for each row execute function touch()',
  'drop trigger touch on auth.users',
  'drop function touch cascade',
  'create policy reads on storage.objects using (true)',
  "do $$ begin execute format('create policy %I on storage.objects using (true)', random()); end $$",
  'do $$ begin alter table auth.users add plan text; exception when insufficient_privilege then null; end $$',
  "insert into storage.buckets (id, name) values ('a', 'a')",
  'create view people as select id, email from auth.users',
  'create extension citext',
  "alter role authenticator set pgrst.db_schemas = 'public'",
  'alter table nowhere add a int',
])('leaves %s to the migration itself, and changes nothing', async (sql) => {
  const count = `select (select count(*) from pg_depend) + (select count(*) from storage.buckets) as n, current_user`;
  const before = await adapter.query(count);
  await attempt(sql);
  expect(await adapter.query(count)).toEqual(before);
});
