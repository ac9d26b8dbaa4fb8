import { expect, test } from 'vitest';
import { type ReplayOptions, replayMigrations, withShadow } from '../../src/index.js';
import { serverUrl, uniqueName } from '../server.js';

function replay(files: string[], options?: ReplayOptions) {
  return withShadow({}, { profile: 'supabase', shadowUrl: serverUrl() }, async (shadow) => {
    const result = await replayMigrations(
      shadow,
      files.map((sql, index) => ({ path: `${index + 1}.sql`, sql })),
      options,
    );
    const rows = await shadow.query(
      `select relname from pg_class where relnamespace = 'public'::regnamespace order by 1`,
    );
    return { ...result, made: rows.map((row) => row.relname) };
  });
}

test('runs COPY data, CONCURRENTLY, transactions of its own and pg_dump output', async () => {
  const result = await replay([
    `\\restrict abc\nselect set_config('search_path', '', false);\ncreate table public.a (n int);\ncopy public.a from stdin;\n1\n2\n\\.\n\\unrestrict abc\n`,
    'create table b (id uuid default uuid_generate_v4()); create index concurrently b_id on b (id); lock table b; vacuum b;',
    'create table c (); begin; create table undone (); rollback; begin; savepoint s; create table undone (); rollback to s; create table d (); commit;',
    `do $$ begin assert (select sum(n) from a) = 3; create table e (); commit; end $$; set role anon`,
    'create table f ()',
  ]);
  expect(result).toEqual({ applied: 5, failures: [], assumed: [], made: ['a', 'b', 'b_id', 'c', 'd', 'e', 'f'] });
});

test('stops at the first failure, names its place and undoes its file', async () => {
  const result = await replay([
    'create table a (n int)',
    "create table b ();\n-- é\nselect '😀',\n  '😀', nope from a;",
    'create table c ()',
  ]);
  expect(result).toMatchObject({
    applied: 1,
    failures: [{ file: '2.sql', line: 4, column: 8, code: '42703' }],
    made: ['a'],
  });
});

test('names the row of a COPY, and keeps secrets out of the report', async () => {
  const { failures } = await replay(
    ['create table a (n int);\ncopy a from stdin;\n1\nx\n\\.\n', "select nope('postgres://u:hunter2@h/d')"],
    { keepGoing: true },
  );
  expect(failures.map(({ file, line }) => `${file}:${line}`)).toEqual(['1.sql:4', '2.sql:1']);
  expect(JSON.stringify(failures)).not.toContain('hunter2');
});

test('a new enum label cannot be used in its own file, as under a runner', async () => {
  const files = [`create type e as enum ('a')`, `alter type e add value 'b'; create table t (v e default 'b')`];
  expect((await replay(files)).failures).toMatchObject([{ code: '55P04' }]);
  expect(await replay(files, { keepGoing: true })).toMatchObject({ failures: [], made: ['t'] });
});

test('keepGoing skips only what fails, and provides what is taken for granted', async () => {
  const role = uniqueName('app');
  const result = await replay(
    [
      `begin; create table a (); alter table gone add x int; create table b (); commit; grant select on b to ${role}; select cron.schedule('* * * * *', 'select 1')`,
    ],
    { keepGoing: true },
  );
  expect(result).toMatchObject({
    applied: 0,
    failures: [{ code: '42P01' }],
    assumed: [`role ${role}`, 'extension pg_cron'],
    made: ['a', 'b'],
  });
});
