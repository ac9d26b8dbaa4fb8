import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BUILT_IN_PLUGINS } from '../../cli/src/index.js';
import { alarms, secured } from '../../cli/test/sql.js';
import { replayMigrations } from '../../postgres/src/index.js';
import { createDatabase, serverUrl } from '../../postgres/test/server.js';
import { contextFor, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';

const HISTORY = `${secured('guests')} alter table guests add phone text;`;

async function given(declared, ...migrations) {
  const { url, adapter } = await createDatabase({ supabase: true });
  await adapter.exec(`${HISTORY} insert into guests values (1, null, '555')`);
  const cwd = supabaseProject(...migrations);
  writeFiles(cwd, declared);
  const run = (tool, input = {}, options = {}) =>
    contextFor(cwd, BUILT_IN_PLUGINS, { dbUrl: url, ...options }).runTool(tool, { shadowUrl: serverUrl(), ...input });
  return { cwd, url, adapter, run };
}

const renamed = () => given({ 'supabase/schemas/app.sql': HISTORY.replace('phone', 'mobile') }, HISTORY);

describe('a column that looks renamed', () => {
  it("is hinted at without hiding the drop, and meets the environment's policy", async () => {
    const { cwd, run } = await renamed();
    writeFiles(cwd, {
      '.sbt/config.json':
        '{ "environments": { "production": { "blockDestructive": true, "requireChangeTicket": true } } }',
    });
    const { tables, summary } = await run('plan-reflect', { out: 'plan.md' }, { env: 'production' });
    expect(tables).toMatchObject([
      { droppedColumns: ['phone'], renameHints: [{ kind: 'suspected-rename', to: 'mobile', approved: false }] },
    ]);
    expect(summary).toMatchObject({
      requiresDestructiveApproval: true,
      requiresChangeTicket: true,
      blockedInProduction: true,
    });
    expect(readFileSync(join(cwd, 'plan.md'), 'utf8')).toMatch(/^#.*public\.guests/s);
  });

  it('is written in two halves with --online, and each leaves the next run just the rest', async () => {
    const declared = `${HISTORY.replace('phone', 'mobile')} alter table guests add note text;`;
    const { adapter, run } = await given({ 'supabase/schemas/app.sql': declared }, HISTORY);
    async function deploy(input) {
      const { files } = await run('migrate-generate', { online: true, ...input });
      expect((await replayMigrations(adapter, files)).failures).toEqual([]);
      return files;
    }
    await deploy({ rename: ['public.guests.phone=mobile'] });
    expect(await adapter.query("update guests set mobile = mobile || '1' returning phone")).toEqual([
      { phone: '5551' },
    ]);
    await deploy({});
    expect(await adapter.query('select * from guests')).toMatchObject([{ mobile: '5551', note: null }]);
    expect(await deploy({})).toEqual([]);
  });

  it('stops migrate generate until it is decided, and then keeps its values', async () => {
    const { cwd, adapter, run } = await renamed();
    await expect(run('migrate-generate')).rejects.toMatchObject({
      hint: expect.stringContaining('--rename public.guests.phone=mobile'),
    });
    expect(readdirSync(join(cwd, 'supabase/migrations'))).toHaveLength(1);
    const { sql, reversal } = await run('migrate-generate', { rename: ['public.guests.phone=mobile'] });
    await adapter.exec(sql);
    expect(await adapter.query('select mobile from guests')).toEqual([{ mobile: '555' }]);
    expect((await run('migrate-generate')).filename).toBeNull();
    await adapter.exec(reversal.sql);
    expect(await adapter.query('select phone from guests')).toEqual([{ phone: '555' }]);
  });
});

describe('studio-migration-plan', () => {
  it('reads declared files in any order, and hashes the schema but not the time', async () => {
    const declared = {
      'supabase/schemas/a.sql': 'create index on guests (seats);',
      'supabase/schemas/b.sql': `${HISTORY} alter table guests add seats int;`,
    };
    const { adapter, run } = await given(declared, HISTORY);
    const { changes, snapshotHash } = await run('studio-migration-plan');
    expect(changes.map((change) => change.class)).toEqual(['additive_safe', 'additive_safe']);
    expect((await run('studio-migration-plan')).snapshotHash).toBe(snapshotHash);
    await adapter.exec('alter table guests add seats int');
    expect((await run('studio-migration-plan')).snapshotHash).not.toBe(snapshotHash);
  });
});

describe('migrate generate', () => {
  it('writes low-lock migrations that pass the gate', async () => {
    const declared = `${HISTORY} alter table guests alter phone set not null, add unique (phone), add foreign key (user_id) references auth.users; create index on guests (user_id);`;
    const { run } = await given({ 'supabase/schemas/app.sql': declared }, HISTORY);
    expect((await run('migrate-generate')).files.length).toBeGreaterThan(1);
    expect(alarms((await run('studio-release-check')).findings)).toEqual([]);
  });

  it('--from-db writes a first migration that rebuilds the database', async () => {
    const { url, run } = await given({});
    await run('migrate-generate', { fromDb: true });
    expect((await run('diff', { from: url, to: 'supabase/migrations' })).sql).toBe('');
  });
});

it('a table in another schema is hinted at as a move, which --rename makes', async () => {
  const declared = 'create schema private; create table private.tokens (id serial primary key, secret text)';
  const history = 'create table tokens (id serial primary key, secret text)';
  const { run } = await given({ 'supabase/schemas/app.sql': declared }, history);
  const flag = 'public.tokens=private.tokens';
  await expect(run('migrate-generate')).rejects.toMatchObject({ hint: expect.stringContaining(`--rename ${flag}`) });
  const { sql } = await run('migrate-generate', { rename: [flag] });
  expect(sql).toContain('ALTER TABLE public.tokens SET SCHEMA private');
  expect(sql).not.toMatch(/DROP|CREATE (TABLE|SEQUENCE)/);
});
