import { expect, test } from 'vitest';
import { ANN, BEN, projectWith } from './project.js';

test('owner: each user has their own rows, and visitors have none', async () => {
  const { run, deploy } = projectWith();
  await run('create-table', { name: 'notes', column: ['id serial', 'userId uuid references auth.users', 'body text'] });
  await run('add-rls-policy', { entity: 'notes', template: 'owner' });
  const { as } = await deploy();

  await as(ANN, `insert into notes ("userId", body) values ('${ANN}', 'mine')`);
  expect(await as(ANN, 'select body from notes')).toEqual([{ body: 'mine' }]);
  expect(await as(BEN, 'select from notes')).toEqual([]);
  expect(await as(BEN, 'delete from notes returning 1')).toEqual([]);
  await expect(as(BEN, `insert into notes ("userId", body) values ('${ANN}', 'forged')`)).rejects.toThrow(/row-level/);
  await expect(as(ANN, `update notes set "userId" = '${BEN}'`)).rejects.toThrow(/row-level/);
  await expect(as(undefined, 'select from notes')).rejects.toThrow(/permission denied/);
});

test("member: users reach their tenants' rows, and cannot join another tenant", async () => {
  const { run, deploy } = projectWith();
  await run('create-table', { name: 'orgs', column: ['id int'] });
  await run('create-table', {
    name: 'members',
    column: ['org_id int references orgs', 'user_id uuid references auth.users'],
  });
  await run('create-table', { name: 'projects', column: ['team int references orgs'] });
  await run('add-rls-policy', { entity: 'projects', template: 'member', through: 'members' });
  await run('add-rls-policy', { entity: 'orgs', template: 'member', through: 'members', command: 'select' });
  const { adapter, as } = await deploy();
  await adapter.exec(
    `insert into orgs values (1), (2); insert into members (org_id, user_id) values (1, '${ANN}'), (2, '${BEN}')`,
  );

  await as(ANN, 'insert into projects (team) values (1)');
  expect(await as(ANN, 'select team from projects')).toEqual([{ team: 1 }]);
  expect(await as(BEN, 'select from projects')).toEqual([]);
  expect(await as(BEN, 'select id from orgs')).toEqual([{ id: 2 }]);
  await expect(as(BEN, 'insert into projects (team) values (1)')).rejects.toThrow(/row-level/);
  await expect(as(BEN, `insert into members (org_id, user_id) values (1, '${BEN}')`)).rejects.toThrow(
    /permission denied/,
  );
  await expect(run('add-rls-policy', { entity: 'members', template: 'member', through: 'members' })).rejects.toThrow(
    /recurse/,
  );
});

test('public-read and service-only close a table that was left open', async () => {
  const { run, deploy } = projectWith(
    'create table plans (id int); create table keys (id int); insert into plans values (1)',
  );
  await run('add-rls-policy', { entity: 'plans', template: 'public-read' });
  await run('add-rls-policy', { entity: 'keys', template: 'service-only' });
  const { adapter, as } = await deploy();

  for (const user of [undefined, ANN, BEN]) {
    expect(await as(user, 'select id from plans')).toEqual([{ id: 1 }]);
    await expect(as(user, 'delete from plans')).rejects.toThrow(/permission denied/);
    await expect(as(user, 'select from keys')).rejects.toThrow(/permission denied/);
  }
  expect(await adapter.exec('set role service_role; insert into keys values (1)')).toMatchObject({ rowCount: 1 });
});

test('a grant on some columns is not widened to the table', async () => {
  const { run } = projectWith(
    'create table t (user_id uuid, name text, rank int); revoke all on t from anon, authenticated; grant update (name) on t to authenticated',
  );
  const { sql } = await run('add-rls-policy', { entity: 't', template: 'owner' });
  expect(sql).toContain('grant select, insert, delete on table public.t to authenticated;');
});
