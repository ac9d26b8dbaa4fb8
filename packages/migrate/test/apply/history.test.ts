import { describe, expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { applyMigrations, repairHistory } from '../../src/apply/index.js';
import { findSnapshot, listAppliedMigrations, listCorrections } from '../../src/ledger/index.js';
import { errorOf, given, history, idOf, ROWS, T, valueIn } from './support.js';

const CLI_TABLE =
  'create schema supabase_migrations; create table supabase_migrations.schema_migrations (version text primary key)';
const recordedByCli = (...numbers: number[]) =>
  `insert into supabase_migrations.schema_migrations (version) values ${numbers.map((n) => `('${20300101000000 + n}')`)}`;
const ids = ({ applied }) => applied.map(({ id }) => id);

describe('files and ledger', () => {
  it('name an edited file, until the edit is accepted', async () => {
    const { adapter } = await given(`${T}\n`);
    expect(ids(await applyMigrations(adapter, history(`\uFEFF${T}\r\n`)))).toEqual([]);
    const edited = history(`${T} select 1`, ROWS);
    const error = await errorOf(applyMigrations(adapter, edited));
    expect([error.message, error.hint]).toEqual([
      `${idOf(1)}.sql: was edited after it was applied`,
      expect.stringContaining(`--accept-edit ${idOf(1)}`),
    ]);
    await repairHistory(adapter, edited, { acceptEdit: ['20300101000001'] });
    expect(ids(await applyMigrations(adapter, edited))).toEqual([idOf(2)]);
    expect(await listCorrections(adapter)).toMatchObject([{ migrationId: idOf(1), action: 'edit accepted' }]);
  });

  it('name a missing file, until it is ignored or forgotten', async () => {
    const db = await given(T, 'select 1');
    const files = db.files('select 2').toSpliced(1, 1);
    expect((await errorOf(applyMigrations(db.adapter, files))).hint).toContain(`--reverted ${idOf(2)}`);
    expect(ids(await applyMigrations(db.adapter, files, { ignoreMissing: true }))).toEqual([idOf(3)]);
    await repairHistory(db.adapter, files, { reverted: [idOf(2)] });
    expect(ids(await applyMigrations(db.adapter, files))).toEqual([]);
  });

  it('name a file that is out of order, and apply it by a flag', async () => {
    const { adapter } = await given();
    const files = history(T, ROWS, 'select 1');
    await applyMigrations(adapter, files.toSpliced(1, 1));
    expect(await errorOf(applyMigrations(adapter, files))).toMatchObject({
      code: 'MIGRATION_OUT_OF_ORDER',
      hint: expect.stringContaining('--include-all'),
    });
    expect(ids(await applyMigrations(adapter, files, { includeAll: true }))).toEqual([idOf(2)]);
  });

  it('are matched by version as a set, whatever the names sort as', async () => {
    const { adapter } = await given();
    await adapter.exec(`${CLI_TABLE}; insert into supabase_migrations.schema_migrations values ('70'), ('7')`);
    expect(
      ids(
        await applyMigrations(adapter, [
          { id: '7_a', sql: '?' },
          { id: '70_b', sql: '?' },
          { id: '8_c', sql: T },
        ]),
      ),
    ).toEqual(['8_c']);
    expect(
      ids(
        await applyMigrations(adapter, [
          { id: '7_a', sql: '?' },
          { id: '70_b', sql: '?' },
          { id: '8_renamed', sql: T },
        ]),
      ),
    ).toEqual([]);
  });

  it('refuse two files of one version, and when allowed run each once', async () => {
    const { adapter } = await given();
    const files = [
      { id: '1_a', sql: T },
      { id: '1_b', sql: ROWS },
    ];
    expect((await errorOf(applyMigrations(adapter, files))).message).toBe('1_a.sql and 1_b.sql share the version 1');
    expect(ids(await applyMigrations(adapter, files, { allowDuplicateVersions: true, supabaseHistory: true }))).toEqual(
      ['1_a', '1_b'],
    );
    expect(ids(await applyMigrations(adapter, files))).toEqual([]);
  });

  it('stop at a named migration, and at a plan that has changed', async () => {
    const db = await given();
    expect(ids(await db.apply([T, ROWS], { to: `${idOf(1)}.sql` }))).toEqual([idOf(1)]);
    expect((await errorOf(db.apply([T, ROWS], { planHash: 'other' }))).code).toBe('PLAN_CHANGED');
    expect((await errorOf(db.apply([T, ROWS], { to: 'nope' }))).code).toBe('UNKNOWN_MIGRATION');
  });

  it('run a repeatable file again when it changes', async () => {
    const { adapter } = await given();
    const files = (n: number) => [
      {
        id: 'R__v',
        name: 'v',
        path: 'R__v.sql',
        checksum: `${n}`,
        repeatable: true,
        sql: `create or replace view v as select ${n} as n`,
      },
    ];
    for (const n of [1, 2]) await applyMigrations(adapter, files(n));
    expect([await valueIn(adapter, 'select n from v'), ids(await applyMigrations(adapter, files(2)))]).toEqual([2, []]);
  });
});

describe('the Supabase CLI', () => {
  it('and sbt take turns', async () => {
    const { adapter } = await createDatabase();
    const files = history(T, `-- rows\n${ROWS}\nselect 1;`, '?', 'select 4');
    await adapter.exec(`${T} ${CLI_TABLE}; ${recordedByCli(1)}`);
    await applyMigrations(adapter, files.slice(0, 2));
    expect(await adapter.query("select * from supabase_migrations.schema_migrations where name = 'step'")).toEqual([
      { version: '20300101000002', name: 'step', statements: [ROWS.slice(0, -1), 'select 1'] },
    ]);
    await adapter.exec(recordedByCli(3));
    await applyMigrations(adapter, files);
    expect((await listAppliedMigrations(adapter)).map(({ source }) => source)).toEqual([
      'supabase',
      'sbt',
      'supabase',
      'sbt',
    ]);
  });

  it('can revert what sbt applied', async () => {
    const { adapter } = await createDatabase();
    await applyMigrations(adapter, history('select 1'), { supabaseHistory: true });
    await adapter.exec('delete from supabase_migrations.schema_migrations');
    expect(ids(await applyMigrations(adapter, history('select 2')))).toEqual([idOf(1)]);
  });

  it('can win a race for a file, which then does not run twice', async () => {
    const db = await given(T);
    await db.adapter.exec(CLI_TABLE);
    await errorOf(db.apply([`${recordedByCli(2)}; ${ROWS}`]));
    expect(await db.value('select count(*)::int from t')).toBe(0);
  });

  it('may have a file under another version', async () => {
    const { adapter } = await createDatabase();
    await adapter.exec(`${CLI_TABLE}; alter table supabase_migrations.schema_migrations add name text;
      insert into supabase_migrations.schema_migrations values ('20300101000055', 'step')`);
    expect((await errorOf(applyMigrations(adapter, history(T)))).hint).toContain(
      `--reverted ${idOf(55)} --applied ${idOf(1)}`,
    );
    await repairHistory(adapter, history(T), { reverted: [idOf(55)], applied: [idOf(1)] });
    expect(await valueIn(adapter, 'select array_agg(version) from supabase_migrations.schema_migrations')).toEqual([
      '20300101000001',
    ]);
  });
});

it('a database of another tool is marked as applied up to a version', async () => {
  const { adapter } = await createDatabase();
  await adapter.exec(`${T} create table _prisma_migrations (id text)`);
  const files = history(T, '?', ROWS);
  expect((await errorOf(applyMigrations(adapter, files))).hint).toContain('--applied-through');
  await repairHistory(adapter, files, { appliedThrough: '20300101000002' });
  expect((await findSnapshot(adapter, idOf(2)))!.phase).toBe('baseline');
  expect(ids(await applyMigrations(adapter, files))).toEqual([idOf(3)]);
});
