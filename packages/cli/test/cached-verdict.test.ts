import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { contextFor, migrationFile, scratch, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import { BUILT_IN_PLUGINS } from '../src/index.js';
import { sbt } from './run-sbt.js';
import { open, secured } from './sql.js';

const table = fc.constantFrom('a', 'b', 'c');
const statement = fc
  .tuple(table, table, fc.nat(11))
  .map(
    ([name, other, choice]) =>
      [
        open(name),
        secured(name),
        secured(name, 'select'),
        `truncate ${name};`,
        `alter table ${name} rename to ${other};`,
        `alter table ${name} alter id type text;`,
        `create view v_${name} as select * from ${other};`,
        `create policy shared on ${name} for all using (exists (select from ${other} where id = id));`,
        `create or replace function f_${name}() returns setof uuid language sql security definer as $$ select user_id from ${other} $$;`,
        `drop table ${name} cascade;`,
        `-- sbt-ignore RLS_DISABLED: test\n${open(name)}`,
        'create tabel x;',
      ][choice],
  );
const slot = fc.integer({ min: 1, max: 6 }).map(migrationFile);
const CONFIGS = [
  {},
  { profile: 'postgres' },
  { api: { roles: ['anon'] } },
  { presets: ['style'] },
  { runnerWrapsFiles: true },
  { rules: { RLS_DISABLED: 'info' } },
];

const edit = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant('write'),
      file: slot,
      sql: fc.array(statement, { maxLength: 3 }).map((lines) => lines.join('\n')),
    }),
  },
  fc.record({ kind: fc.constant('rename'), file: slot, to: slot }),
  fc.record({ kind: fc.constant('delete'), file: slot }),
  fc.record({ kind: fc.constant('config'), config: fc.constantFrom(...CONFIGS) }),
  fc.record({ kind: fc.constant('toml'), exposes: fc.boolean() }),
  {
    weight: 2,
    arbitrary: fc.record({ kind: fc.constant('damage'), pick: fc.nat(), at: fc.nat(), cuts: fc.boolean() }),
  },
);

function damage(cwd, { pick, at, cuts }) {
  const derived = ['artifacts', 'cache'].flatMap((folder) =>
    readdirSync(join(cwd, '.sbt', folder), { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile()),
  );
  const entry = derived[pick % derived.length];
  const bytes = readFileSync(join(entry.parentPath, entry.name));
  if (!cuts) bytes[at % bytes.length] ^= 1;
  writeFileSync(join(entry.parentPath, entry.name), cuts ? bytes.subarray(0, at % bytes.length || 0) : bytes);
}

function perform(cwd, change) {
  const path = join(cwd, change.file ?? '');
  if (change.kind === 'write') writeFileSync(path, change.sql);
  if (change.kind === 'rename' && existsSync(path)) renameSync(path, join(cwd, change.to));
  if (change.kind === 'delete') rmSync(path, { force: true });
  if (change.kind === 'config') writeFiles(cwd, { '.sbt/config.json': JSON.stringify(change.config) });
  if (change.kind === 'toml')
    writeFiles(cwd, { 'supabase/config.toml': `[api]\nauto_expose_new_tables = ${change.exposes}\n` });
  if (change.kind === 'damage') damage(cwd, change);
}

const gate = async (cwd) =>
  JSON.stringify(await contextFor(cwd, BUILT_IN_PLUGINS).runTool('studio-release-check'), null, 1);

it('gives the same verdict with its caches as without, whatever happens to the project', async () => {
  const property = fc.asyncProperty(fc.array(edit, { minLength: 6, maxLength: 10 }), async (changes) => {
    const cwd = supabaseProject(secured('a'), open('b'), '', '');
    await gate(cwd);
    for (const change of changes) {
      perform(cwd, change);
      const uncached = scratch();
      cpSync(cwd, uncached, { recursive: true, filter: (path) => !/\.sbt.(artifacts|cache)/.test(path) });
      expect(await gate(cwd)).toBe(await gate(uncached));
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 25 });
});

const check = (cwd, ...flags) => {
  const { code, stdout } = sbt(cwd, 'studio-release-check', '--json', ...flags);
  return { code, stdout };
};
const artifact = (cwd, id) => join(cwd, '.sbt/artifacts', id, '1.0.0/latest.json');
const lastRun = (cwd) => JSON.parse(readFileSync(artifact(cwd, 'studio.workflow.run'), 'utf8')).data.runId;

it('replays a stored verdict only when a run without caches would give the same', async () => {
  const property = fc.asyncProperty(fc.array(edit, { minLength: 6, maxLength: 6 }), async (changes) => {
    const cwd = supabaseProject(secured('a'));
    check(cwd);
    for (const change of changes) {
      perform(cwd, change);
      const uncached = scratch();
      cpSync(cwd, uncached, { recursive: true, filter: (path) => !/\.sbt.(artifacts|cache)/.test(path) });
      const stdout = `${JSON.stringify(JSON.parse(await gate(uncached)), null, 2)}\n`;
      const expected = { code: JSON.parse(stdout).status === 'fail' ? 1 : 0, stdout };
      expect([check(cwd), check(cwd)]).toEqual([expected, expected]);
    }
  });
  await fc.assert(property, { seed: 9, numRuns: 3 });
});

it.each([
  ['supabase/roles.sql', 'create role reader;'],
  ['supabase/config.toml', '[api]\nschemas = ["api"]\n'],
  ['.sbt/config.json', '{ /* a comment */ "profile": "postgres" }'],
  ['.sbt/scope.json', '{ "entities": { "public.a": "excluded" } }'],
  ['.sbt/baseline.json', '{'],
  ['.sbt/artifacts/studio.schema.snapshot/1.0.0/latest.json', '{}'],
  ['.sbt/artifacts/studio.sql.ast/1.0.0/latest.json', '{}'],
  ['.sbt/cache/verdict.cache', '[]'],
])('runs in full again once %s changes', (file, content) => {
  const cwd = supabaseProject(open('a'));
  const first = check(cwd);
  const runId = lastRun(cwd);
  expect([check(cwd), lastRun(cwd)]).toEqual([first, runId]);
  writeFiles(cwd, { [file]: content });
  check(cwd);
  expect(lastRun(cwd)).not.toBe(runId);
});

it('never replays a verdict for other flags, or one that a plugin has a say in', () => {
  const cwd = supabaseProject(secured('a'));
  writeFiles(cwd, {
    'other/1_open.sql': 'create tabel x;',
    'plugin.mjs': 'export default { name: "p", version: "1" };',
  });
  expect([check(cwd).code, check(cwd, '--migrations', 'other').code, check(cwd).code]).toEqual([0, 1, 0]);
  writeFiles(cwd, { '.sbt/config.json': '{ "plugins": ["./plugin.mjs"] }' });
  expect(check(cwd).code).toBe(0);
  writeFiles(cwd, { 'plugin.mjs': 'throw new Error("broken");' });
  expect(check(cwd).code).toBe(2);
});
