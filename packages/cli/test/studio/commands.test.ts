import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { migrationFile, supabaseProject, writeFiles } from '../../../sdk/test/scratch.js';
import { sbt } from '../run-sbt.js';
import { startStudio } from './start-studio.js';

const CLOSED = 'create table public.notes (id int primary key); revoke all on public.notes from anon, authenticated;';

async function studioWithDatabase() {
  const { url, adapter } = await createDatabase({ supabase: true });
  const cwd = supabaseProject(CLOSED);
  const { port, token } = await startStudio(cwd, 'migration-studio', '--db-url', url);
  async function call(method: string, path: string, body?: unknown) {
    const response = await fetch(`http://127.0.0.1:${port}/api${path}`, {
      method,
      headers: { authorization: `Bearer ${token}` },
      body: JSON.stringify(body),
    });
    return { status: response.status, body: await response.json() };
  }
  return { cwd, adapter, call };
}

it('POST /api/apply warns without a gate, logs, and refuses once the gate fails', async () => {
  const { cwd, adapter, call } = await studioWithDatabase();
  expect(await call('POST', '/apply')).toMatchObject({ status: 200, body: { gateWarning: expect.any(String) } });
  expect((await call('GET', '/artifacts/studio.apply.log')).body.success).toBe(true);

  await call('POST', '/tools/studio-release-check');
  writeFiles(cwd, { [migrationFile(2)]: 'create table public.leaky (id int primary key);' });
  expect(await call('POST', '/apply')).toMatchObject({ status: 422, body: { error: { code: 'GATE_FAILED' } } });
  expect(await adapter.query("select to_regclass('leaky') as found")).toEqual([{ found: null }]);
});

it('POST /api/apply says when the database has changed since the plan', async () => {
  const { adapter, call } = await studioWithDatabase();
  expect((await call('POST', '/tools/studio-migration-plan')).status).toBe(200);
  await adapter.exec('create table public.by_hand (id int)');
  expect(await call('POST', '/apply')).toMatchObject({ status: 200, body: { snapshotStale: true } });
});

it('the editor checks a draft without touching the verdict, and refuses to save an applied file', async () => {
  const { call } = await studioWithDatabase();
  const [{ filename }] = (await call('GET', '/migrations')).body;
  await call('POST', '/tools/studio-release-check');
  const { findings } = (
    await call('POST', '/migrations/check', { filename, sql: '\ncreate table public.notes (id int primary key);' })
  ).body;
  expect(findings).toContainEqual(expect.objectContaining({ code: 'RLS_DISABLED', line: 2 }));
  expect((await call('GET', '/artifacts/studio.release.gate')).body.status).toBe('pass');

  await call('POST', '/apply');
  const route = `/migrations/file?filename=${filename}`;
  const { hash } = (await call('GET', route)).body;
  expect(await call('PUT', route, { sql: '', baseHash: hash })).toMatchObject({
    status: 422,
    body: { error: { code: 'ALREADY_APPLIED' } },
  });
});

it('dashboard reuses a running studio, but neither a stopped one nor that of another database', async () => {
  const cwd = supabaseProject(CLOSED);
  const first = await startStudio(cwd, 'migration-studio');
  expect(sbt(cwd, 'dashboard', '--no-open', '--json').json.url).toBe(first.url);
  expect((await startStudio(cwd, 'dashboard', '--db-url', (await createDatabase()).url)).token).not.toBe(first.token);
  first.server.kill();
  await once(first.server, 'exit');
  expect((await startStudio(cwd, 'dashboard')).token).not.toBe(first.token);
});

it('generate-atlas lists the intent entities', async () => {
  const { cwd, call } = await studioWithDatabase();
  await call('POST', '/tools/studio-adopt', { yes: true });
  expect(sbt(cwd, 'generate-atlas').code).toBe(0);
  const { categories } = JSON.parse(readFileSync(join(cwd, 'backend-atlas-data.json'), 'utf8'));
  expect(categories.studio_intent_entities).toMatchObject([{ id: 'public.notes', managedStatus: 'assisted' }]);
});
