import { describe, expect, test } from 'vitest';
import { createDatabase } from '../../postgres/test/server.js';
import { contextFor, scratch, supabaseProject } from '../../sdk/test/scratch.js';
import { presentProof, proveAccess } from '../src/index.js';

const secured = (name: string, columns: string, ...policies: string[]) =>
  [`create table ${name} (${columns})`, `alter table ${name} enable row level security`]
    .concat(policies.map((policy, index) => `create policy p${index} on ${name} ${policy}`))
    .join(';\n');
const OWNED =
  'id bigint generated always as identity primary key, user_id uuid not null references auth.users, body text';
const OWN = 'to authenticated using (user_id = (select auth.uid()))';
const inOrg = (column: string) =>
  `using (exists (select from members m where m.org_id = ${column} and m.user_id = auth.uid()))`;

const HISTORY = [
  secured('own', OWNED, OWN),
  `create table bare (${OWNED})`,
  secured('readable', OWNED, OWN, 'for select to authenticated using (true)'),
  secured('blind_delete', OWNED, OWN, 'for delete to authenticated using (true)'),
  secured('takeover', OWNED, 'for update to authenticated using (true) with check (user_id = auth.uid())'),
  secured('forgeable', OWNED, 'for insert to authenticated with check (true)'),
  secured('stamped', OWNED, 'for insert to authenticated with check (true)'),
  'create function stamp() returns trigger language plpgsql as $$ begin new.user_id := auth.uid(); return new; end $$',
  'create trigger stamp before insert on stamped for each row execute function stamp()',
  secured('one_column', OWNED, 'for select using (true)'),
  'revoke all on one_column from anon, authenticated; grant select (user_id) on one_column to anon',
  secured('orgs', 'id uuid primary key default gen_random_uuid()'),
  secured(
    'members',
    'org_id uuid references orgs, user_id uuid references auth.users, primary key (org_id, user_id)',
    `for select ${OWN}`,
  ),
  secured('tenant', 'id int primary key, org_id uuid not null references orgs', inOrg('tenant.org_id')),
  secured('misbound', 'id int primary key, org_id uuid not null references orgs', `for select ${inOrg('org_id')}`),
  secured('admin_profiles', 'user_id uuid primary key references auth.users', `for select ${OWN}`),
  secured('for_admins', OWNED, 'using (exists (select from admin_profiles where user_id = auth.uid()))'),
  `create type kind as enum ('admin', 'plain'); create domain code as text check (value ~ '^[A-Z]{3}-\\d{4}$')`,
  secured(
    'fussy',
    `user_id uuid references auth.users, peer uuid not null references auth.users check (peer <> user_id), kind kind not null,
     code code not null, state text not null check (state in ('a', 'b')), n smallint not null check (n between 10 and 12),
     starts date not null, ends date not null check (ends > starts), a int, b int, check (num_nonnulls(a, b) = 1), unique (state)`,
    OWN,
  ),
  secured('impossible', 'user_id uuid, n int not null check (n < n)', OWN),
  `create table events (user_id uuid, at date not null) partition by range (at); alter table events enable row level security`,
  `create table events_2040 partition of events for values from ('2040-01-01') to ('2041-01-01')`,
  'create view leaking as select user_id, body from own; create view careful with (security_invoker) as select user_id, body from own',
  secured('looping', OWNED),
  'create function is_known() returns boolean language sql stable as $$ select exists (select from public.looping) $$',
  'create policy p on looping for select using (is_known())',
  secured('echo', OWNED, 'for update using (true)'),
  'create function echo() returns trigger language plpgsql security definer as $$ begin update public.echo set body = body; return new; end $$',
  'create trigger echo after update on echo for each row execute function echo()',
  `insert into storage.buckets (id, name) values ('private', 'private'), ('shared', 'shared')`,
  `create policy folder on storage.objects using ((storage.foldername(name))[1] = auth.uid()::text)`,
  `create policy shared on storage.objects for select using (bucket_id = 'shared')`,
].join(';\n');

const { proof } = await proveAccess(contextFor(supabaseProject(HISTORY), []));
const cellsOf = (name: string) => proof.cells.filter(({ objectId }) => objectId.replace('public.', '') === name);

describe("another user's row", () => {
  const all = (role: string) => ['select', 'insert', 'update', 'delete'].map((command) => `${role} ${command}`);
  test.each([
    ['own', []],
    ['bare', [...all('anon'), ...all('authenticated')]],
    ['readable', ['authenticated select']],
    ['blind_delete', ['authenticated delete']],
    ['takeover', ['authenticated update']],
    ['forgeable', ['authenticated insert']],
    ['one_column', ['anon select']],
    ['stamped', []],
    ['tenant', []],
    ['misbound', ['authenticated select']],
    ['for_admins', []],
    ['fussy', []],
    ['events', []],
    ['events_2040', [...all('anon'), ...all('authenticated')]],
    ['leaking', [...all('anon'), ...all('authenticated')]],
    ['careful', []],
    ['storage.objects[private]', []],
    ['storage.objects[shared]', ['anon select', 'authenticated select']],
  ])('of %s is open to %j and otherwise closed', (name, open) => {
    const cells = cellsOf(name);
    expect(cells.length).toBeGreaterThan(0);
    const reached = cells.filter(({ outcome }) => outcome !== 'closed');
    expect(
      reached.map(({ role, command, outcome, reason }) => (outcome === 'open' ? `${role} ${command}` : reason)),
    ).toEqual(open);
  });

  test.each([
    ['impossible', /no row could be made.*impossible_n_check/],
    ['looping', /without end/],
    ['echo', /without end/],
  ])('of %s is not tested, with the reason', (name, reason) => {
    expect(cellsOf(name).find(({ outcome }) => outcome === 'untested')?.reason).toMatch(reason);
  });
});

test('the SQL of every open cell reaches a row on a real server', async () => {
  const { adapter } = await createDatabase({ supabase: true });
  await adapter.exec(HISTORY);
  for (const { sql = '', objectId, command } of proof.cells.filter(({ outcome }) => outcome === 'open')) {
    const { rowCount } = await adapter.exec(sql.replace(/rollback;$/, ''));
    await adapter.exec('rollback');
    expect(rowCount, `${objectId} ${command}`).toBeGreaterThan(0);
  }
});

test('the report leads with what anyone can do, and says what was tried', () => {
  const lines = presentProof(proof).flatMap((block) => (block.kind === 'text' ? block.text : []));
  expect(lines[0]).toMatch(/^Anyone can (read|change|delete) other people's rows of/);
  expect(lines.at(-1)).toMatch(/Tried [\d,]+ statements on 24 tables, views and buckets/);
});

test('a control shows whether the owner gets in', () => {
  const passed = (name) =>
    proof.controls.find(({ objectId, command }) => objectId === `public.${name}` && command === 'select')?.passed;
  expect(['own', 'tenant', 'careful', 'looping'].map(passed)).toEqual([true, true, true, false]);
});

test('a project without API roles is told so', async () => {
  const root = scratch({ 'migrations/1_a.sql': 'create table t ()' });
  await expect(proveAccess(contextFor(root, []))).rejects.toMatchObject({ code: 'NO_API_ROLES' });
});
