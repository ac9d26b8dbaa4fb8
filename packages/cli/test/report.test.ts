import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { describe, expect, it } from 'vitest';
import { contextFor, migrationFile, scratch, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { BUILT_IN_PLUGINS } from '../src/index.js';
import { commit, repository } from './repository.js';
import { cleanEnv, SBT_BIN, sbt, startSbt } from './run-sbt.js';
import { open, secured } from './sql.js';

const run = (cwd, tool, input?) => contextFor(cwd, BUILT_IN_PLUGINS).runTool(tool, input);
const errors = async (cwd, input?) =>
  (await run(cwd, 'studio-release-check', input)).findings
    .filter(({ severity }) => severity === 'error')
    .map(({ code, file }) => `${code} ${file}`);

describe('the report', () => {
  it('stays within 100 lines, folds shipped statements into one, and ends with the worst', () => {
    const many = (sql) => Array.from({ length: 30 }, (_, n) => sql(`t${n}`)).join('\n');
    const { cwd } = repository({
      [migrationFile(1)]: many(open) + many((name) => secured(`s_${name}`, 'select')),
      [migrationFile(2)]: many((name) => `truncate ${name}; create index on ${name} (id);`),
    });
    writeFiles(cwd, {
      [migrationFile(3)]: many(
        (name) => `alter table ${name} add check (id > 0), alter id type text, add u uuid default gen_random_uuid();
          create view v_${name} as select * from s_${name}; delete from s_${name}; alter table ${name} set unlogged;`,
      ),
    });
    const lines = sbt(cwd, 'check').stdout.trimEnd().split('\n');
    expect(lines.length).toBeLessThanOrEqual(100);
    expect(lines[0]).toMatch(/^error (RLS_DISABLED|VIEW_BYPASSES_RLS)/);
    expect(lines.filter((line) => line.includes(migrationFile(2)))).toEqual([]);
    expect(lines.join(' ')).toMatch(
      /findings about what 1 earlier migration did, 30 errors among them \(TRUNCATE_DETECTED\)/,
    );
    expect(lines.at(-4)).toMatch(/^FAIL/);
    expect(lines.at(-3)).toMatch(/RLS_DISABLED|VIEW_BYPASSES_RLS/);
  });

  it('does not advise editing a file that has shipped', () => {
    const { cwd } = repository({ [migrationFile(1)]: secured('a'), [migrationFile(2)]: 'truncate a;' });
    const { stdout } = sbt(cwd, 'check');
    expect([stdout.includes('sbt-ignore'), stdout.includes('sbt baseline --history')]).toEqual([false, true]);
  });
});

it('accepting the history hides no exposure, no unmerged file and no later edit', async () => {
  const { cwd } = repository({
    [migrationFile(1)]: secured('a', 'select'),
    [migrationFile(3)]: `truncate a; ${open('b')}`,
  });
  commit(cwd, { [migrationFile(2)]: 'truncate a;' });
  expect((await run(cwd, 'studio-baseline', { history: true })).shipped).toBe(2);
  expect(await errors(cwd)).toEqual([`RLS_DISABLED ${migrationFile(3)}`, `TRUNCATE_DETECTED ${migrationFile(2)}`]);
  writeFiles(cwd, { [migrationFile(3)]: 'truncate a; select 1;' });
  expect(await errors(cwd)).toContain(`TRUNCATE_DETECTED ${migrationFile(3)}`);
});

describe('named files', () => {
  it('are checked after the history, with what they open in older tables', async () => {
    const cwd = supabaseProject(secured('a'), open('b'));
    writeFiles(cwd, { 'draft.sql': 'truncate a; drop policy own on a;' });
    expect(await errors(cwd, { files: ['draft.sql'] })).toEqual([
      'TRUNCATE_DETECTED draft.sql',
      expect.stringMatching(/^RLS_NO_POLICIES/),
    ]);
    expect(await errors(cwd, { files: [migrationFile(1)] })).toEqual([]);
    await expect(errors(cwd, { files: ['nowhere.sql'] })).rejects.toThrow('nowhere.sql is not a file');
  });

  it('can be standard input, which must not be empty, and leave nothing behind', () => {
    const cwd = scratch();
    const check = (input) => spawnSync(process.execPath, [SBT_BIN, 'check', '-'], { cwd, input, env: cleanEnv }).status;
    expect([check('create table a (id int);'), check('create tabel a;'), check('')]).toEqual([0, 1, 2]);
    expect(readdirSync(cwd)).toEqual([]);
  });
});

it('watches, and outlives a config that is half typed', async () => {
  const cwd = supabaseProject(secured('a'));
  const child = startSbt(cwd, 'check', '--watch', '--json');
  try {
    const verdicts = createInterface(child.stdout)[Symbol.asyncIterator]();
    const status = async () => JSON.parse((await verdicts.next()).value).status;
    expect(await status()).toBe('pass');
    writeFiles(cwd, { '.sbt/config.json': '{ "rul' });
    while (!String(await once(child.stderr, 'data')).includes('not valid JSON'));
    writeFiles(cwd, { [migrationFile(2)]: open('b'), '.sbt/config.json': '{}' });
    expect(await status()).toBe('fail');
  } finally {
    child.kill();
  }
});
