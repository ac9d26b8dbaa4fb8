import { describe, expect, it } from 'vitest';
import { connect } from '../../../postgres/src/connection/connect.js';
import { createDatabase, uniqueName } from '../../../postgres/test/server.js';
import { applyMigrations } from '../../src/apply/index.js';
import {
  listArtifacts,
  restoreArchiveTable,
  restoreArtifact,
  restoreSoftDropColumn,
} from '../../src/recovery/index.js';
import { dump, errorOf, history, ROWS, T, valueIn } from '../apply/support.js';
import { DESTRUCTIVE, given } from './support.js';

const VALUES = {
  bigint: '9223372036854775807',
  numeric: '0.10000000000000000000000000000010',
  float8: '0.30000000000000004',
  timestamptz: '2030-02-03 04:05:06.000007+05:30',
  timestamp: '0044-03-15 12:00:00 BC',
  interval: '-1 mons +2 days -00:00:00.000001',
  bytea: '\\x00ff5c27',
  'text[]': '[0:2]={NULL,"NULL",""}',
  'int[]': '{{1,2},{3,4}}',
  json: '{"a": 1e400,  "a": 2}',
  jsonb: 'null',
  'char(4)': 'a',
  'bit(3)': '101',
  text: '',
  boolean: 'f',
  pair: '(,)',
  mood: 'glad',
};
const columns = Object.keys(VALUES).map((_, index) => `v${index}`);
const EVERY_TYPE = `create type mood as enum ('glad'); create type pair as (a int, b int);
  create table t (id int primary key, ${Object.keys(VALUES).map((type, index) => `v${index} ${type}`)});
  insert into t values (1, ${Object.values(VALUES).map((value) => `'${value}'`)}); insert into t values (2);`;

const FURNISHED = `create table p (id int primary key); insert into p values (1);
  create table t (id int generated always as identity primary key, n serial, p_id int references p,
    total int not null default 3 check (total > 0), twice int generated always as (id * 2) stored, unique (n, total));
  create index on t (total) where total > 1; comment on column t.total is 'cents';
  alter table t enable row level security; create policy big on t using (total > 1);
  grant select (total) on t to public;
  insert into t (p_id) values (1), (null); select nextval('t_id_seq'), nextval('t_n_seq');
  create table child (t_id int references t); insert into child values (1);`;

const PARTITIONED = `create table t (id int primary key, total int) partition by range (id);
  create table low partition of t for values from (0) to (10); create table rest partition of t default; ${ROWS}`;

const TRIGGERED = `${T} ${ROWS} create function refuse() returns trigger language plpgsql as $$begin raise 'fired'; end$$;
  create trigger refuse before insert or update on t for each row execute function refuse();`;

async function restoreAll(adapter) {
  for (const { name } of await listArtifacts(adapter))
    expect(await restoreArtifact(adapter, name)).toMatchObject({ notRestored: [], unmatchedRows: 0 });
}

describe('a restore gives back the schema and the rows', () => {
  it.each([
    ['a table of every type', EVERY_TYPE, 'drop table t; drop type mood, pair'],
    ['columns of every type', EVERY_TYPE, `alter table t ${columns.map((name) => `drop ${name}`)}; drop type mood`],
    ['the rows of every type', EVERY_TYPE, 'truncate t'],
    ['a table with all that hangs on it', FURNISHED, 'drop table t cascade'],
    ['a column with all that hangs on it', FURNISHED, 'alter table t drop total cascade'],
    ['a serial column', FURNISHED, 'alter table t drop n'],
    ['a foreign key column', FURNISHED, 'alter table t drop p_id'],
    ['a narrowed column', `${T} ${ROWS}`, 'alter table t alter total type boolean using total > 9'],
    ['a rounded column', EVERY_TYPE, 'alter table t alter v1 type numeric(4, 1)'],
    ['a table with no key', 'create table t (a int); insert into t values (1), (1), (null)', 'drop table t'],
    ['a partitioned table', PARTITIONED, 'drop table t'],
    ['a partition', PARTITIONED, 'drop table low'],
    ['a column of partitions', PARTITIONED, 'alter table t drop total'],
    ['the rows of partitions', PARTITIONED, 'truncate t'],
    ['a table, firing no trigger', TRIGGERED, 'drop table t'],
    ['a column, firing no trigger', TRIGGERED, 'alter table t drop total'],
    ['rows, firing no trigger', TRIGGERED, 'delete from t'],
    [
      'odd names',
      `create table "a ""b" ("I d" int primary key, "c;'" text); insert into "a ""b" values (1, 'x')`,
      `alter table "a ""b" drop "c;'"`,
    ],
  ])('%s', async (_name, setUp, loss) => {
    const { adapter, apply } = await given(setUp);
    const before = await dump(adapter);
    await apply([`set datestyle = 'SQL, DMY'; set extra_float_digits = -3; set intervalstyle = sql_standard; ${loss}`]);
    await adapter.exec('reset all');
    expect(await dump(adapter)).not.toEqual(before);
    await restoreAll(adapter);
    expect(await dump(adapter)).toEqual(before);
  });
});

describe('restoring', () => {
  it('carries on identity and serial columns from where they were', async () => {
    const { adapter, apply, value } = await given(FURNISHED);
    await apply(['drop table t cascade']);
    await restoreArchiveTable(adapter, 't_softdrop');
    expect(await value('insert into t default values returning array[id, n]::text')).toBe('{4,4}');
  });

  it('leaves a closed table closed, although new tables are granted to the API', async () => {
    const { adapter } = await createDatabase({ supabase: true });
    await applyMigrations(
      adapter,
      history(`${T} ${ROWS} revoke all on t from anon, authenticated`, 'drop table t'),
      DESTRUCTIVE,
    );
    await restoreArtifact(adapter, 't_softdrop');
    await restoreArtifact(adapter, 't_softdrop', { as: 'copy' });
    const open = `select has_table_privilege('anon', 't', 'select') or has_table_privilege('anon', 'copy', 'select')
      or has_schema_privilege('anon', '_sbt', 'usage')`;
    expect(await valueIn(adapter, open)).toBe(false);
  });

  it('keeps and restores every row under forced RLS, as a role that is no superuser', async () => {
    const { adapter: admin, name, url } = await createDatabase();
    const [role, password] = [uniqueName('owner'), uniqueName('key')];
    await admin.exec(`create role ${role} login password '${password}'; grant all on database ${name} to ${role};
      grant all on schema public to ${role}`);
    const adapter = await connect(Object.assign(new URL(url), { username: role, password }).href);
    try {
      const forced = `${T} ${ROWS} alter table t enable row level security, force row level security`;
      await applyMigrations(adapter, history(forced, 'alter table t drop total', 'drop table t'), DESTRUCTIVE);
      await restoreArtifact(adapter, 't_softdrop');
      await restoreArtifact(adapter, 't_total_softdrop');
      expect(await valueIn(admin, 'select sum(total)::int from t')).toBe(1470);
      expect(await adapter.query('select from t')).toEqual([]);
    } finally {
      await adapter.close();
      await admin.exec(`drop owned by ${role}; drop role ${role}`);
    }
  });

  it('refuses a name that is taken, and restores beside it', async () => {
    const { adapter, apply, value } = await given(T + ROWS);
    await apply(['alter table t drop total; alter table t add total text; delete from t where id = 1']);
    expect((await errorOf(restoreArtifact(adapter, 't_total_softdrop'))).message).toContain('public.t.total exists');
    expect(await restoreSoftDropColumn(adapter, 't_total_softdrop', { as: 'old' })).toMatchObject({
      rows: 19,
      unmatchedRows: 1,
    });
    expect(await value('select count(*)::int from t where old = id * 7 and total is null')).toBe(19);
    expect(await errorOf(restoreArchiveTable(adapter, 't_total_softdrop'))).toMatchObject({
      code: 'WRONG_ARTIFACT_KIND',
    });
  });

  it('names the part of a definition that newer rows break', async () => {
    const { adapter, apply, value } = await given(`${T} ${ROWS} alter table t alter total set not null`);
    await apply(['alter table t drop total; insert into t values (99)']);
    expect((await restoreArtifact(adapter, 't_total_softdrop')).notRestored).toEqual([
      expect.stringMatching(/not null/i),
    ]);
    expect(await value('select sum(total)::int from t')).toBe(1470);
  });

  it('asks before dropping a column whose rows cannot be matched again', async () => {
    const { adapter, apply, value } = await given('create table t (a int, b int); insert into t values (1, 2)');
    await apply(['alter table t drop b']).catch(() => {});
    expect(await value('select b from t')).toBe(2);
    await apply(['alter table t drop b'], { keepData: 'always' });
    const [artifact] = await listArtifacts(adapter);
    expect(artifact).toMatchObject({ kind: 'archive_column', rowCount: 1 });
    expect((await errorOf(restoreArtifact(adapter, artifact.name))).message).toMatch(/key/);
  });
});
