import { describe, expect, it } from 'vitest';
import { createDatabase, serverUrl } from '../../../postgres/test/server.js';
import { contextFor, scratch, writeFiles } from '../../../sdk/test/scratch.js';
import { applyPlugin } from '../../src/index.js';

const { url, adapter } = await createDatabase();

async function given(files: Record<string, string>, query = '') {
  await adapter.exec('drop schema if exists _sbt, app cascade; drop table if exists t, theirs');
  const cwd = scratch(files);
  const run = (id: string, input = {}) =>
    contextFor(cwd, [applyPlugin], { dbUrl: url + query }).runTool(`migrate-${id}`, input);
  return { cwd, run };
}

describe('migrate verify', () => {
  it('fails when a pending file fails on the rows that earlier files insert', async () => {
    const { run } = await given({
      'migrations/1_a.sql': 'create table t (id int); insert into t values (1), (1)',
      'migrations/2_b.sql': 'select 1;\nalter table t add primary key (id)',
    });
    await run('apply', { to: '1' });
    expect(await run('verify', { shadowUrl: serverUrl() })).toMatchObject({
      ok: false,
      applied: [],
      failure: { line: 2 },
    });
  });

  it("replays in the URL's schema, and leaves out another project's tables", async () => {
    const { run } = await given({ 'migrations/1_a.sql': 'create table t (id int)' }, '?schema=app');
    await adapter.exec('create schema app');
    const other = scratch({ 'migrations/1_a.sql': 'create table theirs (id int)' });
    await contextFor(other, [applyPlugin], { dbUrl: url }).runTool('migrate-apply');
    expect(await run('verify', { shadowUrl: serverUrl() })).toMatchObject({ ok: true, desired: 'migrations' });
  });
});

it('plan, a dry run and apply agree on the gate', async () => {
  const config = (requireGate?: boolean) => ({ '.sbt/config.json': JSON.stringify({ apply: { requireGate } }) });
  const { cwd, run } = await given({
    'migrations/1_a.sql': 'begin; create table t (id int); commit;',
    'migrations/2_b.sql': 'creat table u ()',
    ...config(true),
  });
  const gate = { status: 'fail', pending: [{ code: 'SYNTAX_ERROR', file: 'migrations/2_b.sql' }] };
  expect(await run('plan')).toMatchObject({ ok: false, gate, refusals: [{ code: 'GATE_FAILED' }] });
  expect(await run('apply', { dryRun: true })).toMatchObject({ success: false, gate });
  await expect(run('apply')).rejects.toMatchObject({ code: 'GATE_FAILED' });

  writeFiles(cwd, config());
  const gateWarning = expect.stringContaining('migrations/2_b.sql:1: SYNTAX_ERROR');
  const plan = await run('plan');
  expect(plan).toMatchObject({ ok: true, gate, gateWarning });
  expect(plan.migrations[0].steps).toMatchObject([{ kind: 'createTable' }]);
  expect(await run('apply', { dryRun: true })).toMatchObject({ success: true, applied: [] });
  expect(await adapter.query("select to_regnamespace('_sbt') as ledger")).toEqual([{ ledger: null }]);
  expect(await run('apply')).toMatchObject({ gate, gateWarning, applied: [{ id: '1_a', steps: 1 }] });
});
