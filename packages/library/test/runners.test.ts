import { createAnalyzer, inputsOf } from '@sbtools/analyzer';
import { emptyTree, overlayTree, projectIn } from '@sbtools/sdk';
import { describe, expect, it } from 'vitest';

const TABLE = "create type mood as enum ('ok');\ncreate table t (id int primary key, n int, m mood);\n";

/** Names that begin with a slash are from the project root, and the rest from the migrations folder. */
function analyzerFor(files, config = {}, dir = 'db') {
  const entries = Object.entries(files).map(([name, text]) => [
    name.startsWith('/') ? `/p${name}` : `/p/${dir}/${name}`,
    text,
  ]);
  const place = { projectRoot: '/p', cwd: '/p', migrationsDir: `/p/${dir}`, options: {} };
  return createAnalyzer().update(inputsOf(projectIn(place, overlayTree(emptyTree, new Map(entries)), config)));
}

const alarms = (findings) =>
  findings
    .filter(({ severity }) => severity !== 'info')
    .map(({ severity, code, file }) => `${severity} ${code} ${file.replace(/^db\//, '')}`);

const alarmsIn = async (...project) => alarms(await analyzerFor(...project).findings());

function drizzle(migrations, times = migrations.map((_, index) => index + 1)) {
  const entries = migrations.map((_, index) => ({ tag: `${index}_m`, when: times[index] }));
  const files = migrations.map((sql, index) => [`${index}_m.sql`, sql]);
  return { 'meta/_journal.json': JSON.stringify({ entries }), ...Object.fromEntries(files) };
}

async function alarmsSince(base, head) {
  const analyzer = analyzerFor(base);
  const since = { ref: 'main', commit: '', analyzer, latest: analyzer.history() };
  return alarms((await analyzerFor(head).verdict({ since })).findings);
}

describe('files that are not checked', () => {
  it('block only when they were meant to run', async () => {
    const files = {
      '1_a.up.sql': TABLE,
      '1_a.down.sql': 'drop table t;',
      '2_b.up.sql': 'select 1;',
      '2_b.down.sql': 'select 1;',
      '3_c.sql': 'select 1;',
      'seed.sql': 'insert into t values (1);',
      'old/1_x.sql': 'select 1;',
      'old/2_y.sql': 'select 1;',
    };
    expect((await alarmsIn(files)).sort()).toEqual([
      'error FILE_SKIPPED 3_c.sql',
      'warning FILE_SKIPPED old/1_x.sql',
      'warning FILE_SKIPPED seed.sql',
    ]);
  });

  it('are one finding when they are templates or programs', async () => {
    const template = 'create table {{ .ns }}.a (id int);\ncreate index on {{ .ns }}.a (id);';
    const block = 'do $$ begin drop table {{ .ns }}.a; end $$;';
    expect(await alarmsIn({ '1_a.sql': template, '2_b.sql': block })).toEqual(['error TEMPLATE_NOT_READ 2_b.sql']);
    const goose = { '1_a.sql': '-- +goose Up', '2_b.go': '', '3_c.go': '', '3_c_test.go': '' };
    expect(await alarmsIn(goose)).toEqual(['warning MIGRATION_NOT_SQL 3_c.go']);
  });

  it('do not include one with placeholders, whose names are not missed', async () => {
    expect(await alarmsIn({ 'V1__a.sql': `create table $` + '{schema}.t (id int primary key);' })).toEqual([]);
  });

  it('include what the runner refuses', async () => {
    const { '1_m.sql': _gone, ...files } = drizzle([TABLE, '']);
    expect(await alarmsIn(files)).toEqual(['error RUNNER_REFUSES_FOLDER meta/_journal.json']);
    expect(await alarmsIn({ '1_a.sql': '-- +goose Up\nselect 1' })).toEqual(['error RUNNER_MISREADS_FILE 1_a.sql']);
  });
});

it("asks whose folder it is when Supabase's holds only dbmate's files", async () => {
  const files = { '20300101000000_a.sql': '-- migrate:up\nselect 1;\n-- migrate:down\nselect 2;' };
  expect(await alarmsIn(files, {}, 'supabase/migrations')).toEqual([expect.stringMatching(/^error FOREIGN_MARKER/)]);
  expect(await alarmsIn(files, { layout: 'dbmate' }, 'supabase/migrations')).toEqual([]);
});

it('counts as an edit what the runner would: a comment under Flyway, a later time under Drizzle', async () => {
  const edit = (name, text) => alarmsSince({ [name]: TABLE }, { [name]: text });
  expect(await edit('V1__a.sql', `-- A note\n${TABLE}`)).toEqual(['error MIGRATION_EDITED V1__a.sql']);
  expect([
    await edit('V1__a.sql', TABLE.replaceAll('\n', '\r\n')),
    await edit('1_a.sql', `-- A note\n${TABLE}`),
  ]).toEqual([[], []]);
  expect(await alarmsSince(drizzle([TABLE], [1]), drizzle([TABLE], [2]))).toEqual(['error MIGRATION_EDITED 0_m.sql']);
});

describe('transactions', () => {
  const DROP = 'alter table t drop column n;\nselect 1;';
  it.each([
    [false, { '1_a/migration.sql': TABLE, '2_b/migration.sql': DROP }],
    [true, { '1_a/migration.sql': TABLE, '2_b/migration.sql': DROP, '/package.json': '{"prisma": "^7.4.0"}' }],
    [false, { '1_a/up.sql': TABLE, '2_b/up.sql': DROP }],
    [true, { '1_a/up.sql': TABLE, '2_b/up.sql': `commit;\n${DROP}` }],
    [true, { '1_a.sql': TABLE, '2_b.sql': DROP }],
  ])('a drop is outside one: %s for %j', async (expected, files) => {
    expect((await alarmsIn(files)).join().includes('DESTRUCTIVE_NO_TRANSACTION')).toBe(expected);
  });

  const ADD = "alter type mood add value 'sad';\nalter table t add constraint c check (n > 0) not valid;";
  const USE = "alter table t validate constraint c;\nalter table t alter m set default 'sad';";
  const SHARED = ['warning VALIDATE_UNDER_LOCK 2_m.sql', 'warning ENUM_LABEL_UNCOMMITTED 2_m.sql'];

  it('Drizzle carries locks and labels into the next file, unless a COMMIT ends them', async () => {
    expect((await alarmsIn(drizzle([TABLE, ADD, USE]))).sort()).toEqual(SHARED.toSorted());
    expect(await alarmsIn(drizzle([TABLE, `${ADD}\ncommit;`, USE]))).toEqual([]);
    expect(await alarmsIn(drizzle([TABLE, ADD, 'select 1;', USE]))).toEqual([]);
  });

  it('on a branch, across exactly the files that are new', async () => {
    expect(await alarmsSince(drizzle([TABLE, ADD]), drizzle([TABLE, ADD, USE]))).toEqual([]);
    expect(await alarmsSince(drizzle([TABLE]), drizzle([TABLE, ADD, 'select 1;', USE]))).toHaveLength(2);
  });

  it("a branch's entry must be later in Drizzle's journal", async () => {
    const [base, head] = [drizzle([TABLE], [5]), drizzle([TABLE, 'select 1;'], [5, 4])];
    expect(await alarmsSince(base, head)).toEqual(['error MIGRATION_BACKDATED 1_m.sql']);
  });

  it.each([
    [drizzle([TABLE, 'create index on t (n);']), /^-- Drizzle runs every file in a transaction/],
    [{ '1_a/up.sql': TABLE, '2_b/up.sql': 'create index on t (n);' }, /^-- .*metadata\.toml/],
  ])('a fix says what the runner needs for CONCURRENTLY', async (files, advice) => {
    const findings = await analyzerFor(files).findings();
    expect(findings.find(({ code }) => code === 'INDEX_NOT_CONCURRENT').fix).toMatch(advice);
  });
});
