import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../../sdk/src/index.js';
import { migrationFile, scratch, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { SBT_BIN, sbt } from './run-sbt.js';
import { alarms, open, secured } from './sql.js';

describe('the command line', () => {
  it('takes global flags before or after the command', () => {
    const cwd = supabaseProject(secured('notes'));
    expect(sbt(scratch(), '--json', '--cwd', cwd, 'studio-release-check').json.status).toBe('pass');
    expect(sbt(scratch(), 'studio-release-check', `--cwd=${cwd}`, '--json').json.status).toBe('pass');
  });

  it.each([
    [['studio-release-chek'], 'USAGE', /Did you mean studio-release-check/],
    [['migrate'], 'USAGE', /apply/],
    [['studio-release-check', '--sinse', 'main'], 'USAGE', /--since/],
    [['studio-release-check', '--fail-on', 'never'], 'USAGE', /--help/],
    [['studio-release-check', '--db-url', ''], 'USAGE', /variable/],
    [['studio-release-check', '--migrations', 'nowhere'], 'NO_MIGRATIONS', /--migrations/],
    [['studio-release-check', '--since', 'main'], 'NOT_A_REPOSITORY', /git init/],
    [['studio-adopt', '--resume'], 'NOTHING_TO_RESUME', /sbt adopt/],
    [['explain', 'RLS_DISABLE'], 'UNKNOWN_RULE', /Did you mean RLS_DISABLED/],
  ])('%j exits 2 with a next step', (args, code, hint) => {
    const run = sbt(supabaseProject(''), ...args, '--json');
    expect([run.code, run.json]).toEqual([
      2,
      { status: 'error', error: { code, message: expect.any(String), hint: expect.stringMatching(hint) } },
    ]);
  });

  it('shows a stack only with --debug, and never a password', () => {
    const args = ['studio-adopt', '--db-ur=postgres://me:hunter2@127.0.0.1/app'];
    const [plain, debug] = [sbt(scratch(), ...args), sbt(scratch(), ...args, '--debug')];
    expect([/\n\s+at /.test(plain.text), /\n\s+at /.test(debug.text)]).toEqual([false, true]);
    expect(plain.text + debug.text).not.toContain('hunter2');
  });

  it('gives help by layer, even where config is broken', () => {
    const cwd = scratch({ '.sbt/config.json': '{ "plugins": ' });
    expect(sbt(cwd, '--help').stdout.split('\n').length).toBeLessThan(45);
    expect(sbt(cwd, '--help', '--all').stdout).toMatch(
      /Understand\n.*studio-adopt.*Generate\n.*Validate\n.*Apply\n.*--version/s,
    );
    expect(sbt(cwd, 'migrate', 'apply', '--help').stdout).toMatch(/--max-risk <number>.*Examples/s);
  });

  it('filters the catalog', () => {
    const catalog = (...args) => sbt(scratch(), 'studio-catalog', '--json', ...args).json;
    expect(catalog('--type', 'workflows')).toMatchObject({ tools: [], workflows: { length: 4 } });
    expect(catalog('--mode', 'loose').workflows.map(({ id }) => id)).toEqual(['release-check']);
    expect(new Set(catalog('--audience', 'business').tools.map((tool) => tool.audience))).not.toContain('backend-dev');
  });
});

describe('the terminal report', () => {
  it('gives the place, the lines, the harm and the fix', () => {
    const { code, stdout } = sbt(supabaseProject(`-- notes\n${open('notes')}`), 'studio-release-check');
    expect(code).toBe(1);
    expect(stdout).toMatch(
      new RegExp(
        `^error RLS_DISABLED public.notes\n  ${migrationFile(1)}:2\n  2 │ create table public.notes.*fix: alter table.*FAIL`,
        'is',
      ),
    );
  });

  it('folds a long tail, unless --all', () => {
    const cwd = supabaseProject(Array.from({ length: 30 }, (_, index) => open(`t${index}`)).join(''));
    const count = (...args) => sbt(cwd, 'studio-release-check', ...args).stdout.match(/^error RLS_DISABLED/gm).length;
    expect([count(), count('--all')]).toEqual([3, 30]);
  });

  it('prints neither control characters nor secrets from a file', () => {
    const sql = `create table public."a\x1b[2Jb" (url text default 'postgres://me:hunter2@db/app');`;
    const { text } = sbt(supabaseProject(sql), 'studio-release-check', '--all');
    expect(text).toContain('a\\u001b[2Jb');
    expect([text.includes('\x1b'), text.includes('hunter2')]).toEqual([false, false]);
  });
});

describe('a plugin named in config', () => {
  function withExamplePlugin() {
    const cwd = supabaseProject(secured('notes'));
    cpSync(join(PACKAGE_ROOT, 'examples/plugin'), join(cwd, 'tools'), { recursive: true });
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(dirname(dirname(SBT_BIN)), join(cwd, 'node_modules/sbtools'));
    writeFiles(cwd, { '.sbt/config.json': '{ "plugins": ["./tools/table-comments.mjs"] }' });
    return cwd;
  }

  it('gets a command, help and a catalog entry, and a say in the gate', () => {
    const cwd = withExamplePlugin();
    expect(sbt(cwd, 'table-comments').stdout).toContain('public.notes does not say what it holds');
    expect(sbt(cwd, '--help').stdout).toContain('Find tables that have no comment');
    expect(sbt(cwd, 'studio-catalog', '--json').json.tools.at(-1)).toMatchObject({
      id: 'table-comments',
      plugin: 'table-comments',
    });
    expect(alarms(sbt(cwd, 'studio-release-check', '--json').json.findings)).toEqual([
      'TABLE_WITHOUT_COMMENT public.notes',
    ]);
  });

  it.each([
    ['absent-package', {}, /could not be loaded/],
    ['./p.mjs', { 'p.mjs': 'export default { name: "p" }' }, /not valid at version/],
  ])('stops the gate when %s cannot be used', (name, files, message) => {
    const cwd = supabaseProject('');
    writeFiles(cwd, { ...files, '.sbt/config.json': JSON.stringify({ plugins: [name] }) });
    const run = sbt(cwd, 'studio-release-check');
    expect([run.code, run.stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
