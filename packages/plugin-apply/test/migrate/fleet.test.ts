import { describe, expect, it, vi } from 'vitest';
import { createDatabase, serverUrl } from '../../../postgres/test/server.js';
import { contextFor, scratch, writeFiles } from '../../../sdk/test/scratch.js';
import { applyPlugin } from '../../src/index.js';

const { url, adapter, name } = await createDatabase();

const NOTES =
  'create table notes (id serial primary key, body text); insert into notes (body) values (current_schema())';
const TAG = 'alter table notes add tag text';
const TENANTS = ['t_1', 't_2', 't_3', 't_Ü x'];

async function given(setUp = '', config: object = {}) {
  const schemas = TENANTS.map((tenant) => `"${tenant}"`);
  await adapter.exec(`drop schema if exists _sbt, public, ${schemas} cascade; create schema public;
    ${schemas.map((schema) => `create schema ${schema};`).join('')} ${setUp}`);
  const cwd = scratch({ 'migrations/1_notes.sql': NOTES, '.sbt/config.json': JSON.stringify(config) });
  const tool = (id: string, input: object, options: object) =>
    contextFor(cwd, [applyPlugin], options).runTool(`migrate-${id}`, input);
  return {
    tool,
    run: (id: string, input = {}) => tool(id, { schemas: 't_*', ...input }, { dbUrl: url }),
    add: (file: string, sql: string) => writeFiles(cwd, { [`migrations/${file}.sql`]: sql }),
  };
}

const statuses = ({ targets }) => targets.map(({ status }) => status).join(' ');

describe('a fleet of schemas', () => {
  it('is brought up once by two runners, and each tenant can be rolled back alone', async () => {
    const { run, tool, add } = await given();
    expect(statuses(await run('plan'))).toBe('pending pending pending pending');
    const logs = await Promise.all([run('apply'), run('apply')]);
    expect(logs.flatMap(({ targets }) => targets).filter(({ status }) => status === 'applied')).toHaveLength(4);
    for (const tenant of TENANTS)
      expect(await adapter.query(`select body from "${tenant}".notes`)).toEqual([{ body: tenant }]);

    add('2_drop', 'reset search_path; alter table notes drop body; grant select on notes to public');
    expect((await run('apply')).targets[0].error.code).toBe('OVER_BUDGET');
    expect((await run('apply', { allowDestructive: true })).applied[0].artifacts).toHaveLength(4);
    await tool('rollback', {}, { dbUrl: `${url}?schema=t_2` });
    expect(await adapter.query('select body from t_2.notes')).toEqual([{ body: 't_2' }]);
    expect((await run('status')).groups).toMatchObject([
      { version: '2_drop', drift: [], targets: ['t_1', 't_3', 't_Ü x'] },
      { version: '1_notes', drift: [], status: 'pending', targets: ['t_2'] },
    ]);
  });

  it('stops at a canary or after so many failures, and a rerun takes up the rest', async () => {
    const { run, add } = await given();
    await run('apply');
    await adapter.exec('alter table t_1.notes add tag int; alter table t_3.notes add tag int');
    add('2_tag', TAG);
    expect(await run('apply', { canary: 1, maxFailures: 9 })).toMatchObject({ success: false, stopped: 'canary' });
    expect(statuses(await run('apply', { parallel: 1, maxFailures: 2 }))).toBe('failed applied failed pending');
    await adapter.exec('alter table t_1.notes drop tag; alter table t_3.notes drop tag');
    expect(statuses(await run('apply'))).toBe('applied current applied applied');
  });

  it('goes on past a target that is taken, and returns to it', async () => {
    const { run } = await given();
    await adapter.exec(`select pg_advisory_lock(${0x736274 + 1}, 't_1'::regnamespace::oid::int)`);
    const log = run('apply', { parallel: 1 });
    await vi.waitFor(() => adapter.query('select from "t_Ü x".notes'), 60_000);
    await adapter.exec('select pg_advisory_unlock_all()');
    expect(statuses(await log)).toBe('applied applied applied applied');
  });

  it('shows drift, also once a later migration has recorded it, and verifies each distinct schema once', async () => {
    const { run, add } = await given();
    await run('apply');
    await adapter.exec('create index on t_2.notes (body)');
    const drifted = async () => (await run('status')).targets.filter(({ drift }) => drift.length > 0);
    expect(await drifted()).toMatchObject([{ name: 't_2', drift: ['notes'] }]);
    add('2_tag', TAG);
    const log = await run('apply', { shadowUrl: serverUrl(), maxFailures: 4 });
    expect([log.verifications, statuses(log), log.targets[1].error.code]).toEqual([
      2,
      'applied failed applied applied',
      'SHADOW_DRIFT',
    ]);
    await run('apply');
    expect(await drifted()).toMatchObject([{ name: 't_2', drift: ['notes'] }]);
  });

  it('gives a new tenant its whole history within the budget, and notices one that was dropped', async () => {
    const { run, tool, add } = await given('create table public.plans (id int); insert into public.plans values (1)');
    add('2_drop', 'alter table notes drop body');
    expect((await run('apply')).success).toBe(true);
    await adapter.exec('drop schema t_3 cascade; create schema t_3');
    expect((await run('apply')).targets[2].error.hint).toMatch(/repair --start-over .*search_path=t_3/);
    await tool('repair', { startOver: true }, { dbUrl: `${url}?search_path=t_3` });
    expect(statuses(await run('apply'))).toBe('current current applied current');
  });

  it('changes a shared object only by its full name, one tenant at a time', async () => {
    const { run, add } = await given('create table public.plans (id int)');
    add(
      '2_shared',
      "create or replace function public.f() returns int language sql as 'select 1'; select pg_sleep(0.02)",
    );
    expect((await run('apply')).success).toBe(true);
    add('3_stray', 'alter table plans add price int');
    expect((await run('plan')).refusals).toMatchObject([{ code: 'OUTSIDE_TENANT' }]);
  });
});

describe("an environment's fleet", () => {
  it('can be listed by a query, and a schema that is missing fails', async () => {
    const fleet = { query: "select unnest(array['t_1', 't_9']) as schema", maxFailures: 2 };
    const { tool } = await given('', { environments: { all: { urlEnv: 'FLEET_A', fleet } } });
    vi.stubEnv('FLEET_A', url);
    expect((await tool('apply', {}, { env: 'all' })).targets).toMatchObject([
      { status: 'applied' },
      { error: { code: 'NO_SUCH_SCHEMA' } },
    ]);
    expect(await adapter.query("select to_regclass('public.notes') as found")).toEqual([{ found: null }]);
  });

  it('can be databases, by variable or by glob', async () => {
    const other = await createDatabase();
    const { tool } = await given('', { environments: { all: { fleet: { urlEnvs: ['FLEET_A', 'FLEET_B'] } } } });
    vi.stubEnv('FLEET_A', url);
    vi.stubEnv('FLEET_B', other.url);
    expect((await tool('apply', { databases: `${other.name}*` }, { dbUrl: url })).targets).toMatchObject([
      { name: other.name, status: 'applied' },
    ]);
    expect(statuses(await tool('apply', {}, { env: 'all' }))).toBe('applied current');
    expect((await tool('status', { databases: `${name},${other.name}` }, { dbUrl: url })).groups).toMatchObject([
      { status: 'current' },
      { status: 'current' },
    ]);
    await expect(tool('history', {}, { env: 'all' })).rejects.toThrow('is a fleet');
    await expect(tool('plan', { schemas: 'none_*' }, { dbUrl: url })).rejects.toThrow('No schema matches');
  });
});
