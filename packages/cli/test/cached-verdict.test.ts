import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createAnalyzer, inputsOf } from '../../analyzer/src/index.js';
import { cacheOf, noStore, openProject } from '../../sdk/src/index.js';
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
  await fc.assert(property, { seed: 4, numRuns: 12 });
});

const cacheFiles = (cwd) =>
  readdirSync(join(cwd, '.sbt/cache'), { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
const status = async (cwd, options = {}) =>
  (await contextFor(cwd, BUILT_IN_PLUGINS, options).runTool('studio-release-check')).status;

it('believes a stored analysis only in the checkout that wrote it', async () => {
  const cwd = supabaseProject(open('a'));
  const project = openProject({ cwd });
  const entries = [];
  const spy = { ...noStore, write: (name, parts, key) => entries.push({ name, parts, key }) };
  const analysis = await createAnalyzer({ store: spy }).update(inputsOf(project)).analysis();
  const forged = JSON.stringify({ ...analysis, relations: { ...analysis.relations, findings: [] } });
  cacheOf(project).write('analysis', [Buffer.from(forged)], entries.find(({ name }) => name === 'analysis').key);
  expect(await status(cwd)).toBe('pass');

  const clone = scratch();
  cpSync(cwd, clone, { recursive: true, preserveTimestamps: true });
  expect(await status(clone)).toBe('fail');
  const report = await contextFor(clone, BUILT_IN_PLUGINS).runTool('studio-rls-check');
  expect(report.findings.map(({ code }) => code)).toContain('RLS_DISABLED');
});

it('gives a verdict when the cache cannot be written, and leaves none when told to', async () => {
  const cwd = supabaseProject(open('a'));
  expect(await status(cwd, { cache: false })).toBe('fail');
  expect(existsSync(join(cwd, '.sbt/cache'))).toBe(false);
  writeFiles(cwd, { '.sbt/cache': '' });
  expect(await status(cwd)).toBe('fail');
});

it('keeps the cache from growing', async () => {
  const cwd = supabaseProject(open('a'));
  const counts = [];
  for (let count = 2; count < 12; count++) {
    writeFiles(cwd, { [migrationFile(2)]: `select ${count};` });
    await status(cwd);
    counts.push(cacheFiles(cwd).length);
  }
  expect(counts.at(-1)).toBe(counts.at(-3));
});

it('never reuses a verdict for another folder, or past a plugin that is broken', () => {
  const cwd = supabaseProject(secured('a'));
  const check = (...flags) => sbt(cwd, 'studio-release-check', '--json', ...flags).code;
  writeFiles(cwd, { 'other/1_open.sql': 'create tabel x;', 'plugin.mjs': 'throw new Error("broken");' });
  expect([check(), check('--migrations', 'other'), check()]).toEqual([0, 1, 0]);
  writeFiles(cwd, { '.sbt/config.json': '{ "plugins": ["./plugin.mjs"] }' });
  expect(check()).toBe(2);
});
