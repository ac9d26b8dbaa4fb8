import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createDatabase } from '../../postgres/test/server.js';
import { silentUi } from '../../sdk/src/index.js';
import { contextFor, migrationFile, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { BUILT_IN_PLUGINS } from '../src/index.js';
import { sbt } from './run-sbt.js';
import { alarms, open, secured } from './sql.js';

const artifact = (cwd, id) =>
  JSON.parse(readFileSync(join(cwd, `.sbt/artifacts/${id}/1.0.0/latest.json`), 'utf8')).data;

async function deployed(sql) {
  const { url, adapter } = await createDatabase({ supabase: true });
  await adapter.exec(sql);
  return { cwd: supabaseProject(sql), url, adapter };
}

describe('studio-adopt', () => {
  it('pauses twice, survives a release check, and takes in files that changed meanwhile', async () => {
    const { cwd, url } = await deployed(secured('notes'));
    const adopt = (...args) => sbt(cwd, 'studio-adopt', '--json', ...args).json;
    expect(adopt('--db-url', url).checkpoint).toBe('review');
    expect(adopt('--resume').checkpoint).toBe('approve');
    expect(sbt(cwd, 'studio-release-check').code).toBe(0);
    expect(sbt(cwd, 'workflow', 'status', 'adopt-backend', '--json').json.checkpoint).toBe('approve');
    writeFiles(cwd, { [migrationFile(2)]: secured('later') });
    expect(adopt('--resume').status).toBe('completed');
    expect(artifact(cwd, 'studio.schema.snapshot').source).toBe('live');
    expect(artifact(cwd, 'studio.intent.graph').entities.map((entity) => `${entity.id} ${entity.confidence}`)).toEqual([
      'public.later 0.7',
      'public.notes 0.98',
    ]);
  });

  it('asks at each checkpoint in a terminal, and stays paused on a no', async () => {
    const { cwd, url } = await deployed(secured('notes'));
    const answers = [true, false];
    const shown = [];
    const ui = {
      ...silentUi,
      interactive: true,
      show: (blocks) => shown.push(JSON.stringify(blocks)),
      confirm: async () => answers.shift(),
    };
    const run = await contextFor(cwd, BUILT_IN_PLUGINS, { dbUrl: url }, ui).runTool('studio-adopt');
    expect(run.checkpoint).toBe('approve');
    expect(shown).toEqual([
      expect.stringContaining('127.0.0.1'),
      expect.stringContaining('The database against the migrations'),
    ]);
  });
});

describe('studio-release-check --live', () => {
  it('adds what only the database shows', async () => {
    const { cwd, url, adapter } = await deployed(secured('notes'));
    await adapter.exec(open('by_hand'));
    expect(alarms(sbt(cwd, 'studio-release-check', '--json', '--live', '--db-url', url).json.findings)).toEqual([
      'RLS_DISABLED public.by_hand',
    ]);
    expect(sbt(cwd, 'studio-release-check').stdout).toMatch(/in the database.*Also checked/s);
  });
});

describe('sbt workflow', () => {
  it('passes flags to the main tool, and answers as the last one does', () => {
    const cwd = supabaseProject('');
    const run = sbt(cwd, 'workflow', 'run', 'create-table', '--schema', 'public', '--name', 'notes', '--json');
    expect(run.json.steps).toMatchObject([
      { output: { sql: expect.stringMatching(/create table public.notes/i) } },
      { status: 'completed' },
    ]);
    writeFiles(cwd, { [migrationFile(1)]: open('leaky') });
    expect(sbt(cwd, 'workflow', 'run', 'release-check').code).toBe(1);
  });

  it('asks for what is missing in a terminal, and names it elsewhere', async () => {
    const cwd = supabaseProject('');
    expect(sbt(cwd, 'workflow', 'run', 'create-table').stderr).toContain('--name is required');
    const ui = {
      ...silentUi,
      interactive: true,
      ask: async (question) => (question.includes('--name') ? 'notes' : 'public'),
    };
    const run = await contextFor(cwd, BUILT_IN_PLUGINS, {}, ui).runTool('workflow-run', { id: 'create-table' });
    expect([run.status, run.input.name]).toEqual(['completed', 'notes']);
  });
});
