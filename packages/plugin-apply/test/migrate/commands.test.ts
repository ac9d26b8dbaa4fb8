import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readArtifactOrNull } from '@sbtools/sdk';
import { describe, expect, it } from 'vitest';
import { sbt, startSbt } from '../../../cli/test/run-sbt.js';
import { createDatabase, serverUrl } from '../../../postgres/test/server.js';
import { contextFor, migrationFile, scratch, supabaseProject, writeFiles } from '../../../sdk/test/scratch.js';
import { applyPlugin } from '../../src/index.js';
import { commandWriter } from '../../src/migrate/command.js';
import { confirmIfRemote } from '../../src/migrate/work/database.js';

const T = `create table t (id int primary key, total int);
  alter table t enable row level security; revoke all on t from anon, authenticated;`;
const ROWS = 'insert into t select g, g * 7 from generate_series(1, 5) g;';

async function given(...migrations: (string | Uint8Array)[]) {
  const { url, adapter } = await createDatabase({ supabase: true });
  const cwd = supabaseProject(...migrations);
  const run = (tool: string, input = {}) => contextFor(cwd, [applyPlugin], { dbUrl: url }).runTool(tool, input);
  const cli = (...args: string[]) => sbt(cwd, ...args, '--db-url', url);
  return { cwd, url, adapter, run, cli };
}

describe('migrate apply', () => {
  it('warns without a gate, logs, and obeys a gate that is run again for new files', async () => {
    const { cwd, cli, adapter } = await given(T);
    expect(cli('migrate', 'apply', '--json').json).toMatchObject({ success: true, gateWarning: expect.any(String) });
    expect(readArtifactOrNull(contextFor(cwd, []), 'studio.apply.log', '1.0.0')?.data.output).toContain(
      migrationFile(1),
    );
    expect(cli('studio-release-check').code).toBe(0);
    writeFiles(cwd, { [migrationFile(2)]: 'create table leaky (id int)' });
    expect(cli('migrate', 'apply')).toMatchObject({ code: 1, text: expect.stringContaining('RLS_DISABLED') });
    expect(await adapter.query("select from pg_class where relname = 'leaky'")).toEqual([]);
  }, 120_000);

  it('says when the database changed after the plan', async () => {
    const { cli, run, url, adapter } = await given(T);
    expect(cli('studio-migration-plan', '--shadow-url', url).code).toBe(0);
    await adapter.exec('create table by_hand ()');
    expect(await run('migrate-apply')).toMatchObject({ success: true, snapshotStale: true });
  }, 120_000);

  it('lets Prisma migrations share a timestamp', async () => {
    const cwd = scratch({
      'prisma/migrations/1_a/migration.sql': 'select 1',
      'prisma/migrations/1_b/migration.sql': 'select 2',
    });
    const { url } = await createDatabase();
    const { applied, warnings } = await contextFor(cwd, [applyPlugin], { dbUrl: url }).runTool('migrate-apply');
    expect([applied.map(({ id }) => id), warnings]).toEqual([['1_a', '1_b'], []]);
  });

  it('reads a byte order mark and UTF-16', async () => {
    const { run } = await given(`\uFEFF${T}`, Buffer.from(`\uFEFF${ROWS}`, 'utf16le'));
    expect((await run('migrate-apply')).applied).toHaveLength(2);
  });

  it('killed in the middle of an index build, ends with one valid index', async () => {
    const slow = "create function slow(n int) returns int language sql immutable as 'select n from pg_sleep(0.4)';";
    const { cwd, url, adapter, run } = await given(T + slow, `${ROWS} create index concurrently on t (slow(total));`);
    const runner = startSbt(cwd, 'migrate', 'apply', '--db-url', url);
    const INDEXES = "select indisvalid from pg_index where indrelid = to_regclass('t') and not indisprimary";
    while ((await adapter.query(INDEXES)).length === 0 && runner.exitCode === null) await sleep(20);
    runner.kill('SIGKILL');
    await once(runner, 'close');
    expect((await run('migrate-status')).migrations[1].state).toBe('partial');
    expect((await run('migrate-apply')).success).toBe(true);
    expect([await adapter.query(INDEXES), (await adapter.query('select from t')).length]).toEqual([
      [{ indisvalid: true }],
      5,
    ]);
  }, 120_000);

  it('works on the embedded database, which only it creates', async () => {
    const cwd = scratch({ 'migrations/1_a.sql': `create table t (id int primary key, total int); ${ROWS}` });
    const run = (tool: string, input = {}) => contextFor(cwd, [applyPlugin]).runTool(tool, input);
    expect((await run('migrate-status')).summary.pending).toBe(1);
    expect((await run('migration-audit')).mode).toBe('disk-only');
    expect(existsSync(join(cwd, '.sbt/local-db'))).toBe(false);
    await run('migrate-apply');
    writeFiles(cwd, { 'migrations/2_b.sql': 'create index concurrently on t (total); alter table t drop total' });
    expect((await run('migrate-apply', { allowDestructive: true })).applied[0].artifacts).toHaveLength(1);
    expect((await run('migrate-rollback')).migrations[0].restored).toHaveLength(1);
    expect((await run('migration-audit')).summary).toEqual({
      applied: 1,
      pending: 1,
      modified: 0,
      missing: 0,
      drift: 0,
    });
  }, 240_000);
});

describe('the target', () => {
  it('is in every suggested command, without its password', async () => {
    const { cwd, run, url } = await given(T);
    await run('migrate-apply');
    rmSync(join(cwd, migrationFile(1)));
    expect((await run('migrate-status')).problems[0].hint).toContain(new URL(url).pathname);
    for (const dbUrl of ['postgres://u:p@ss@h/db', 'postgres://u@h/db?password=p']) {
      expect(commandWriter({ options: { dbUrl, env: 'prod' } })('x')).toBe(
        'sbt x --env prod --db-url postgres://u@h/db',
      );
    }
  });

  it('off this machine is changed only with a yes', async () => {
    const remote = { label: 'far', address: { isLocal: false } };
    const confirm = (options) => confirmIfRemote(contextFor(supabaseProject(), [], options), remote, 'Apply', () => {});
    await expect(confirm({})).rejects.toMatchObject({ code: 'NOT_CONFIRMED', refusal: true });
    await expect(confirm({ yes: true })).resolves.toBeUndefined();
  });
});

describe('plan, verify, history and audit', () => {
  it('describe each step, before and after', async () => {
    const { cwd, run } = await given(T, ROWS);
    await run('migrate-apply', { ticket: 'OPS-1' });
    writeFiles(cwd, { [migrationFile(3)]: '\nalter table t drop total;' });
    const plan = await run('migrate-plan');
    expect(plan).toMatchObject({
      ok: false,
      refusals: [{ code: 'OVER_BUDGET', line: 2 }],
      migrations: [{ steps: [{ kind: 'dropColumn', level: 4 }] }],
    });
    expect(await run('migrate-verify', { shadowUrl: serverUrl() })).toMatchObject({
      ok: true,
      desired: 'migrations',
      notes: [],
    });
    await run('migrate-apply', { allowDestructive: true, planHash: plan.planHash });
    expect((await run('migrate-history')).migrations.map(({ ticket }) => ticket)).toEqual([
      undefined,
      'OPS-1',
      'OPS-1',
    ]);
    expect(await run('migrate-history', { id: '20300101000003' })).toMatchObject({
      steps: [{ outcome: 'ok', artifacts: [expect.any(String)] }],
      changes: [{ kind: 'dropColumn', objectId: 'public.t.total' }],
    });
  }, 120_000);

  it('verify holds the result against the declared schema, though the history does not replay', async () => {
    const { cwd, run, adapter } = await given('alter table t add x int');
    await adapter.exec(T);
    const verify = () => run('migrate-verify', { shadowUrl: serverUrl() });
    expect(await verify()).toMatchObject({ ok: true, desired: 'none' });
    writeFiles(cwd, { 'supabase/schemas/t.sql': `${T} alter table t add x int, add y int;` });
    expect(await verify()).toMatchObject({ ok: false, desired: 'declared', diff: [{ objectId: 'public.t.y' }] });
  }, 120_000);

  it('audit finds drift, also once a later snapshot has taken it in', async () => {
    const { cwd, run, adapter } = await given(T);
    const audit = () => run('migration-audit', { shadowUrl: serverUrl() });
    await run('migrate-apply');
    expect((await audit()).drift).toMatchObject({ basis: 'snapshot', changes: [] });
    await adapter.exec('alter table t add by_hand int');
    expect((await audit()).drift).toMatchObject({ basis: 'snapshot', changes: [{ objectId: 'public.t.by_hand' }] });
    writeFiles(cwd, { [migrationFile(2)]: 'alter table t add x int' });
    await run('migrate-apply');
    expect((await audit()).drift).toMatchObject({ basis: 'replay', changes: [{ objectId: 'public.t.by_hand' }] });
  }, 120_000);

  it('status sees an edit of what the Supabase CLI recorded, but not its way of cutting', async () => {
    const { cwd, run, adapter } = await given('select 1; -- one\r\nselect 2;\n-- end');
    await adapter.exec(`create schema supabase_migrations;
      create table supabase_migrations.schema_migrations as
      select '20300101000001' as version, 'change' as name, array['select 1', E'-- one\\nselect 2', '-- end'] as statements`);
    expect((await run('migrate-status')).summary).toMatchObject({ applied: 1, modified: 0 });
    writeFiles(cwd, { [migrationFile(1)]: 'select 3' });
    expect((await run('migrate-status')).summary).toMatchObject({ applied: 0, modified: 1 });
  });
});
