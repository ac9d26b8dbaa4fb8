import { describe, expect, test } from 'vitest';
import { serverVersion } from '../../../postgres/test/server.js';
import { foldSql } from '../../src/fold/index.js';
import { againstPostgres } from './against-postgres.js';

const BASE = `create table p (id int4range, during daterange, n int unique, primary key (id, during without overlaps));
  create table t (a int not null, b int, c int constraint c_required not null, v int generated always as (a * 2));`;

const VALID = Object.entries({
  'names outlast renames':
    'alter table t rename a to z; alter table t rename to u; alter table u drop constraint t_a_not_null, alter b set not null',
  'NOT VALID': `alter table t add constraint b_required not null b not valid; create table child () inherits (t);
    create table u (x int, y int); alter table u add not null x not valid, add not null y not valid; alter table u validate constraint u_x_not_null`,
  'SET NOT NULL validates':
    'alter table t add constraint b_required not null b not valid; alter table t alter b set not null',
  'a name that is taken':
    'alter table t add constraint t_b_not_null check (b is not null); alter table t alter b set not null',
  'RENAME and COMMENT':
    "alter table t rename constraint t_a_not_null to a_required; comment on constraint c_required on t is 'why'",
  'NO INHERIT': `create table u (x int not null no inherit, y int, z int not null no inherit, constraint y_required not null y);
    create table child () inherits (u); alter table u alter constraint u_z_not_null inherit`,
  'partitions and copies': `create table r (k int not null, x int) partition by list (k); create table r1 partition of r default;
    alter table r alter x set not null; create table copy (like t including all); create table bare (like t)`,
  'keys and identities':
    'create table u (id serial, x int generated always as identity, y int); alter table u add primary key (y)',
  'NOT ENFORCED': `create table u (x int check (x > 0) not enforced, y int references p (n) deferrable not enforced, z int references p (n));
    alter table u alter constraint u_y_fkey enforced, alter constraint u_z_fkey not enforced; alter table t add check (b > 0) not enforced`,
  'temporal foreign keys':
    'create table u (id int4range, during daterange, foreign key (id, period during) references p (id, period during))',
});

const INVALID = [
  'create index on t (v)',
  'alter table t add unique (v)',
  'alter table t add constraint t_a_not_null check (a > 0)',
  'alter table p drop constraint p_id_not_null',
  'alter table t add constraint k check (b > 0) not enforced; alter table t validate constraint k',
  'alter table t drop constraint c_required; alter table t drop constraint c_required',
];

const problemsOf = async (sql: string) =>
  (await foldSql(BASE + sql, { profile: 'postgres', postgresVersion: 18 })).problems;

test('finds a fault only where there is one', async () => {
  for (const [, sql] of VALID) expect(await problemsOf(sql), sql).toEqual([]);
  for (const sql of INVALID) expect(await problemsOf(sql), sql).toMatchObject([{ certain: true }]);
});

test('before 18, NOT NULL has no name', async () => {
  const sql = 'create table t (a int constraint required not null); alter table t drop constraint required';
  expect((await foldSql(sql, { profile: 'postgres', postgresVersion: 17 })).problems).toMatchObject([
    { code: 'MISSING_OBJECT' },
  ]);
});

describe.runIf((await serverVersion()) >= 18)('on a server', () => {
  const { agrees, after } = againstPostgres();
  test.each(VALID)('%s', (_name, sql) => agrees(BASE + sql).then(() => {}));
  test.each(INVALID)('%s', (sql) => expect(after(BASE + sql, async () => {})).rejects.toThrow());
});
