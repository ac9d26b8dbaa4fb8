import { expect, test } from 'vitest';
import { introspect } from '../../postgres/src/index.js';
import { createDatabase, uniqueName } from '../../postgres/test/server.js';
import { reviseFindings } from '../src/index.js';
import { expand, SUPABASE, search } from './search.js';

const { adapter } = await createDatabase({ supabase: true });

const NOTES = expand(`create table notes (id int primary key, author uuid not null references auth.users, body text);
create policy own on notes for select using (author = auth.uid());
create policy edit on notes for update to authenticated using (true);
create function guard() returns trigger language plpgsql as $$ begin
  if not (GUARD) then raise insufficient_privilege; end if; return new; end $$;
create trigger guard before update on notes for each row execute function guard();`);

const SUSPICION = {
  code: 'POLICY_WRITE_OPEN',
  severity: 'error',
  category: 'exposure',
  objectId: 'public.notes.edit',
  variant: 'authenticated:update',
  message: 'Anyone can change every row.',
};

async function revised(guard) {
  const sql = NOTES.replace('GUARD', guard);
  await adapter.exec(`begin; ${sql}`);
  const graph = await introspect(adapter, SUPABASE).finally(() => adapter.exec('rollback'));
  const proof = { ...(await search(adapter, sql)).proof, standIns: [], replayFailures: [] };
  return reviseFindings([SUSPICION], proof, graph).map(({ severity, code }) => `${severity} ${code}`);
}

test.each([
  [
    'is refuted by a guard that works',
    'old.author = auth.uid() and new.author = auth.uid()',
    ['info POLICY_WRITE_OPEN'],
  ],
  [
    'is joined by the way past one that does not',
    'new.author = auth.uid()',
    ['error POLICY_WRITE_OPEN', 'error ACCESS_PROVED'],
  ],
  ['stands when the owner is refused too', 'false', ['error POLICY_WRITE_OPEN']],
  [
    'stands when the guard tests what the search does not vary',
    '(old.author = auth.uid() and new.author = auth.uid()) or old.body is null',
    ['error POLICY_WRITE_OPEN'],
  ],
])('a quick finding %s', async (_, guard, expected) => {
  expect(await revised(guard)).toEqual(expected);
});

test.each([
  [`coalesce(current_setting('app.at', true), shop::text) = shop::text`, ['visitor']],
  [`shop = nullif(current_setting('app.at', true), '')::int`, []],
])('on plain PostgreSQL, %s lets in %j', async (condition, callers) => {
  const role = uniqueName('app');
  const sql = expand(`create role ${role};
create table sales (id int primary key, shop int not null, buyer text);
grant all on sales to ${role}; create policy p on sales using (${condition});`);
  const { proof } = await search((await createDatabase()).adapter, sql, { profile: 'postgres', apiRoles: [role] });
  expect([...new Set(proof.ways.map(({ caller }) => caller))]).toEqual(callers);
  expect(proof.controls).toContainEqual(expect.objectContaining({ command: 'select', passed: true }));
});
