import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createContext, createRegistry, openProject, silentUi } from '../../sdk/src/index.js';
import { scratch, writeFiles } from '../../sdk/test/scratch.js';
import { SCRIPTS } from '../src/completion/scripts.js';
import { completionTree } from '../src/completion/tree.js';
import { findCommand } from '../src/find-command.js';
import { BUILT_IN_PLUGINS } from '../src/index.js';
import { parseFlags } from '../src/tool-flags.js';
import { open } from './sql.js';

const registry = createRegistry(BUILT_IN_PLUGINS);
const run = (tool, options, input = {}, ui = silentUi) =>
  createContext(openProject(options), registry, ui).runTool(tool, input);
const configOf = (cwd) => openProject({ cwd }).config;

function repository(files) {
  const cwd = scratch(files);
  execFileSync('git', ['init', '--quiet'], { cwd });
  return cwd;
}

const TENANTS = `create role app; create role worker; create role reports; create schema shop;
  create table shop.orders (id int primary key, tenant uuid);
  alter table shop.orders enable row level security;
  create policy own on shop.orders using (tenant = current_setting('app.tenant')::uuid);
  create policy every on shop.orders to worker using (true);
  create table shop.totals (id int primary key);
  grant usage on schema shop to app, worker; grant all on all tables in schema shop to app, worker;
  grant select on shop.totals to reports;`;

describe('init', () => {
  it('writes what it detects and keeps what was there', async () => {
    const cwd = scratch({
      'prisma/migrations/20300101_a/migration.sql': open('t'),
      '.sbt/config.json': '{\n  // ours\n  "profile": "supabase"\n}\n',
    });
    const expected = { migrations: 'prisma/migrations', layout: 'prisma', profile: 'supabase' };
    expect((await run('init', { cwd })).config).toMatchObject(expected);
    expect(readFileSync(join(cwd, '.sbt/config.json'), 'utf8')).toContain('// ours');
    expect((await run('init', { cwd })).added).toEqual([]);
  });

  it('takes as API roles those that a policy limits, so that the check sees what else they reach', async () => {
    const cwd = scratch({ 'migrations/1_a.sql': TENANTS });
    expect((await run('init', { cwd })).config.api).toEqual({ roles: ['app'], schemas: ['public', 'shop'] });
    expect((await run('status', { cwd })).check).toMatchObject({ status: 'fail', exposures: 1 });
  });

  it('accepts what the history did, but not what it leaves open', async () => {
    const cwd = scratch({ 'supabase/migrations/1_a.sql': open('t'), 'supabase/migrations/2_b.sql': 'truncate t;' });
    const { history, config } = await run('init', { cwd }, { acceptHistory: true });
    expect([history.shipped, config.apply]).toEqual([2, { requireGate: true }]);
    expect((await run('status', { cwd })).check).toMatchObject({ errors: 1, exposures: 1 });
  });

  it('guesses neither Supabase nor a layout for an empty folder', async () => {
    for (const [files, migrations] of [
      [{ 'db/migrations/.keep': '' }, 'db/migrations'],
      [{ 'go.mod': 'module x' }, 'migrations'],
    ] as const) {
      const { config } = await run('init', { cwd: scratch(files) });
      expect([config.migrations, config.layout, config.profile]).toEqual([migrations, undefined, undefined]);
    }
  });

  it('moves a config that names an empty folder to the real history', async () => {
    const cwd = scratch({
      '.sbt/config.json': '{ "migrations": "supabase/migrations", "layout": "supabase", "profile": "supabase" }',
      'crates/db/migrations/1_a/up.sql': 'create table t (id int);',
    });
    expect((await run('init', { cwd })).config).toMatchObject({
      migrations: 'crates/db/migrations',
      layout: 'diesel',
      profile: 'postgres',
    });
  });

  it('writes nothing where it cannot tell the history, and neither does the check', async () => {
    const cwd = scratch({ 'a/migrations/1_a.sql': open('t'), 'b/migrations/1_a.sql': open('t') });
    for (const tool of ['init', 'studio-release-check', 'studio-greenfield-init'])
      await expect(run(tool, { cwd })).rejects.toThrow(/a\/migrations.*b\/migrations/s);
    expect(readdirSync(cwd)).toEqual(['a', 'b']);
  });

  it('asks for the history, the roles, acceptance, the hook and CI, and gives a second package its own config', async () => {
    const cwd = repository({
      'a/store/migrations/1_a.sql': TENANTS,
      'b/store/migrations/1_a.sql': open('t'),
      '.husky/pre-commit': '',
    });
    const answers = [/a\/store/, 'app, reports', /No/, /Yes/, /GitLab/];
    const ask = async (_question, { choices }) => {
      const answer = answers.shift();
      return answer instanceof RegExp ? choices.find((choice) => answer.test(choice)) : answer;
    };
    await run('init', { cwd }, {}, { ...silentUi, interactive: true, ask });
    expect(await run('status', { cwd })).toMatchObject({
      migrations: { dir: 'a/store/migrations' },
      apiRoles: ['app', 'reports'],
      git: { hook: true, ci: '.gitlab-ci.yml' },
    });
    expect(existsSync(join(cwd, '.husky/pre-push'))).toBe(true);

    writeFiles(cwd, { 'b/package.json': '{ "devDependencies": { "sbtools": "x" } }', 'pnpm-lock.yaml': '' });
    await run('init', { cwd: join(cwd, 'b') }, { ci: 'github' });
    expect([configOf(cwd).migrations, configOf(join(cwd, 'b')).migrations]).toEqual([
      'a/store/migrations',
      'store/migrations',
    ]);
    expect(readFileSync(join(cwd, '.github/workflows/sbt-b.yml'), 'utf8')).toMatch(
      /pnpm install.*run: b\/node_modules\/.bin\/sbt check --cwd b --since/s,
    );
  });
});

describe('names', () => {
  function parse(line) {
    const found = findCommand(registry.tools, line.split(' '));
    return 'tool' in found ? [found.tool.id, parseFlags(found.tool, found.rest)] : found;
  }

  it('takes short names, and --table for --entity', () => {
    expect(parse('check')).toEqual(['studio-release-check', {}]);
    expect(parse('add-column --table t')).toEqual(['studio-add-column', { entity: 't' }]);
  });

  it.each([
    ['lint', 'sbt check'],
    ['db push', 'sbt migrate apply'],
    ['migrate down', 'sbt migrate rollback'],
    ['db:migrate', 'sbt migrate apply'],
    ['gen types', 'sbt types'],
    ['migrate apply --url x', '--db-url'],
    ['check --format json', '--json'],
    ['1_a.sql', 'sbt check'],
    ['check --since origin/main --sinse x', 'Did you mean --since'],
  ])('answers "%s" with %s', (line, hint) =>
    expect(() => parse(line)).toThrow(expect.objectContaining({ hint: expect.stringContaining(hint) })),
  );

  it('completes commands, flags and values in bash', () => {
    const probe = `t() { COMP_WORDS=(sbt "$@"); COMP_CWORD=$#; _sbt; echo "\${COMPREPLY[*]}"; }`;
    const lines = 't chec; t migrate ap; t --cwd hook migrate apply --max-r; t check --format git';
    const input = [SCRIPTS.bash(completionTree(registry.tools)), probe, lines].join('\n');
    expect(execFileSync('bash', { input, encoding: 'utf8' })).toBe('check\napply\n--max-risk\ngithub gitlab\n');
  });
});
