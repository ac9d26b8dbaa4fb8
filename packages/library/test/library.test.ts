import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { sbt } from '../../cli/test/run-sbt.js';
import { PACKAGE_ROOT } from '../../sdk/src/index.js';
import { migrationFile, supabaseProject, writeFiles } from '../../sdk/test/scratch.js';
import * as library from '../src/index.js';
import released from './released-exports.json' with { type: 'json' };

const { analyze, createAnalyzer, defineRule, inputsOf, memoryStore, openProject, testRule } = library;
const OPEN = 'create table a (id int primary key);';
const errorsOf = ({ findings }) => findings.filter(({ severity }) => severity === 'error').map(({ code }) => code);

it('still exports all that the first release did', () =>
  expect(Object.keys(library)).toEqual(expect.arrayContaining(released)));

describe('analyze', () => {
  it('checks files that are only in memory', async () => {
    expect(errorsOf(await analyze({ files: { [migrationFile(1)]: OPEN } }))).toEqual(['RLS_DISABLED']);
    expect((await analyze({ files: { 'db/1_a.sql': OPEN }, config: { migrations: 'db' } })).status).toBe('pass');
  });

  it('lays files over a project', async () => {
    const cwd = supabaseProject(OPEN);
    const files = { [migrationFile(2)]: 'drop table a;' };
    expect([errorsOf(await analyze({ cwd })), errorsOf(await analyze({ cwd, files }))]).toEqual([['RLS_DISABLED'], []]);
  });

  it('does not pass files that are no migrations', () =>
    expect(analyze({ files: { 'a.sql': OPEN } })).rejects.toThrow('no migrations in supabase/migrations'));
});

it('follows edits, and gives the schema at any point', async () => {
  const second = 'alter table a add b int; alter table a add c int;';
  const cwd = supabaseProject(OPEN, second, 'drop table a;');
  const analyzer = createAnalyzer({ store: memoryStore() }).update(inputsOf(openProject({ cwd })));
  const columnsAt = async (offset) =>
    (await analyzer.schemaAt(migrationFile(2), offset)).tables[0].columns.map(({ name }) => name).join();
  expect([await columnsAt(0), await columnsAt(30), await columnsAt(second.length)]).toEqual(['id', 'id,b', 'id,b,c']);
  expect((await analyzer.schema()).tables).toEqual([]);
  writeFiles(cwd, { [migrationFile(3)]: '' });
  analyzer.update(inputsOf(openProject({ cwd })));
  expect((await analyzer.findings()).map(({ code }) => code)).toContain('RLS_DISABLED');
});

describe('a rule of the project', () => {
  const noViews = defineRule({
    code: 'NO_VIEWS',
    severity: 'error',
    category: 'hygiene',
    target: 'statement',
    on: ['createView'],
    check: () => ({ message: 'A view.', remedy: { kind: 'edit', safety: 'safe', title: 'Remove it', steps: [] } }),
  });

  it('is tested alone, and its edit covers its statement', async () => {
    const [finding, other] = await testRule(noViews, [OPEN, 'select 1;\ncreate view v as select 1 ;']);
    expect([finding.line, finding.remedy, other]).toMatchObject([2, { kind: 'edit', start: 10, end: 37 }, undefined]);
    await expect(testRule(noViews, 'create vew v;')).rejects.toThrow('syntax error');
  });

  it('is explained, waived and accepted like any other, and follows an edit of a file that it imports', () => {
    const cwd = supabaseProject(
      'create schema s; create table s.a (price money);\n-- sbt-ignore NO_MONEY: old\ncreate table s.b (price money);',
    );
    const example = readFileSync(join(PACKAGE_ROOT, 'examples/plugin/no-money.mjs'), 'utf8');
    const rule = example.replace("'sbtools/sdk'", JSON.stringify(join(PACKAGE_ROOT, 'dist/sdk.js')));
    writeFiles(cwd, {
      'rule.mjs': rule,
      'plugin.mjs': "export { default } from './rule.mjs';",
      '.sbt/config.json': '{ "plugins": ["./plugin.mjs"] }',
    });
    const found = () => {
      const { findings, suppressed } = sbt(cwd, 'studio-release-check', '--json').json;
      return [...findings, ...suppressed]
        .filter(({ code }) => code === 'NO_MONEY')
        .map((each) => each.suppressedBy ?? 'open');
    };
    expect(found()).toEqual(['open', 'waiver']);
    expect(sbt(cwd, 'explain', 'NO_MONEY').stdout).toContain('lc_monetary');
    sbt(cwd, 'studio-baseline');
    expect(found()).toEqual(['baseline', 'waiver']);
    writeFiles(cwd, { 'rule.mjs': rule.replace("=== 'money'", "=== 'xml'") });
    expect(found()).toEqual([]);
  });
});
