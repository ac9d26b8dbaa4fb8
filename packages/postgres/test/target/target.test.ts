import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { openProject, silentUi } from '@sbtools/sdk';
import { describe, expect, test } from 'vitest';
import { scratch, supabaseProject, writeFiles } from '../../../sdk/test/scratch.js';
import { lockFolder } from '../../src/embedded/folder-lock.js';
import { resolveTarget, withTarget } from '../../src/index.js';
import { freePort } from '../postgres-server.js';

const at = (name: string) => `postgresql://u:hunter2@db.example.com/${name}`;

describe('which database is meant', () => {
  const environments = {
    ci: { urlEnv: 'CI_URL' },
    fixed: { url: 'postgresql://u@db.example.com/fixed' },
    strict: { protected: true },
  };
  const resolve = (options, variables, files = {}) => {
    const cwd = scratch({ '.sbt/config.json': JSON.stringify({ environments }), ...files });
    const target = resolveTarget(openProject({ cwd, ...options }), variables);
    return target.kind === 'embedded' ? 'embedded' : target.label.replace('postgresql://u@db.example.com:5432/', '');
  };
  const local = { 'supabase/config.toml': '[db]\nport = 54322' };

  test.each([
    [{ dbUrl: at('flag'), env: 'fixed' }, { DATABASE_URL: at('shell') }, {}, 'flag'],
    [{ env: 'fixed' }, { DATABASE_URL: at('shell') }, {}, 'fixed'],
    [{ env: 'ci' }, { DATABASE_URL: at('shell') }, { '.env': `CI_URL="${at('ci')}"` }, 'ci'],
    [{ env: 'strict' }, { DATABASE_URL: at('shell') }, {}, 'shell'],
    [{}, { SBT_DATABASE_URL: at('sbt'), DATABASE_URL: at('shell') }, {}, 'sbt'],
    [{}, { DATABASE_URL: at('shell') }, { '.env': `DATABASE_URL=${at('file')}` }, 'shell'],
    [{}, {}, { ...local, '.env': `NAME=file\nSUPABASE_DB_URL=${at('$' + '{NAME}')}` }, 'file'],
    [{}, {}, local, 'postgresql://postgres@127.0.0.1:54322/postgres'],
    [{}, { PGHOST: 'db.example.com' }, {}, 'embedded'],
  ])('%j %j %j', (options, variables, files, expected) => {
    expect(resolve(options, variables, files)).toBe(expected);
  });

  test('a name that leads nowhere never falls through to another database', () => {
    const variables = { DATABASE_URL: at('shell') };
    expect(() => resolve({ env: 'ci' }, variables)).toThrow(/CI_URL, which is not set/);
    expect(() => resolve({ dbUrl: '' }, variables)).toThrow(/is empty \(from --db-url\)/);
    expect(() => resolve({}, { DATABASE_URL: 'mysql://h/d' }, local)).toThrow(/from DATABASE_URL/);
  });
});

test('only a read-only command falls back from a stopped local Supabase, and says so', async () => {
  const port = await freePort();
  const cwd = supabaseProject('create table a (); grant select on a to staff;', 'alter table gone add x int');
  writeFiles(cwd, { 'supabase/config.toml': `[db]\nport = ${port}`, 'supabase/roles.sql': 'create role staff' });
  const warnings: string[] = [];
  const project = (options = {}) => ({
    ...openProject({ cwd, ...options }),
    ui: { ...silentUi, warn: (text) => warnings.push(text) },
  });

  const info = await withTarget(project(), { readOnly: true }, async (_adapter, found) => found);
  expect(info).toMatchObject({ source: 'embedded', replay: { applied: 2, assumed: [], failures: [{ line: 1 }] } });
  expect(warnings).toEqual([
    expect.stringContaining('not running'),
    expect.stringContaining('20300101000002_change.sql:1'),
  ]);

  const refused = { code: 'CONNECTION_REFUSED' };
  await expect(withTarget(project(), { readOnly: false }, async () => {})).rejects.toMatchObject(refused);
  const named = project({ dbUrl: `postgresql://postgres@127.0.0.1:${port}/postgres` });
  await expect(withTarget(named, { readOnly: true }, async () => {})).rejects.toMatchObject(refused);
});

test('the local database keeps its data and extensions, and serves one command at a time', async () => {
  const project = openProject({ cwd: supabaseProject() });
  const run = (sql: string) => withTarget(project, { readOnly: false }, (adapter) => adapter.exec(sql));
  await run('create extension citext; create table t (name citext, id uuid default uuid_generate_v4())');
  const insert = (name: string) => run(`insert into t values ('${name}'); select from t where name = 'ADA'`);
  const counts = await Promise.all([insert('ada'), insert('Ada')]);
  expect(counts.map(({ rowCount }) => rowCount).sort()).toEqual([1, 2]);
});

test('a lock holds against a living process, and not against a dead one', async () => {
  const folder = join(scratch(), 'db');
  const release = await lockFolder(folder, { waitMilliseconds: 0 });
  await expect(lockFolder(folder, { waitMilliseconds: 0 })).rejects.toMatchObject({ code: 'LOCAL_DB_BUSY' });
  release();
  writeFileSync(`${folder}.lock`, `${spawnSync(process.execPath, ['-e', '']).pid} ${hostname()}`);
  await expect(lockFolder(folder, { waitMilliseconds: 0 })).resolves.toBeTypeOf('function');
});
