import { openProject } from '@sbtools/sdk';
import { describe, expect, it } from 'vitest';
import { withTarget } from '../../../postgres/src/index.js';
import { serverVersion } from '../../../postgres/test/server.js';
import { scratch, writeFiles } from '../../../sdk/test/scratch.js';
import { applyMigrations, rollbackMigrations } from '../../src/apply/index.js';
import { restoreArtifact } from '../../src/recovery/index.js';
import { dump, errorOf, givenAgain as given, history, idOf } from './support.js';

const SCHEMA = `
  create table p (id int4range, during daterange, note text, primary key (id, during without overlaps));
  create table t (id int primary key, a int constraint a_set not null, late int, loose int check (loose > 0) not enforced,
    twice int generated always as (id * 2), p int4range, during daterange, foreign key (p, period during) references p (id, period during));
  insert into p values ('[1,2)', '[2030-01-01,2030-02-01)', 'x'), ('[1,2)', '[2030-02-01,2030-03-01)', 'y');
  insert into t (id, a, late, loose, p, during) values (1, 1, null, -1, '[1,2)', '[2030-01-20,2030-02-10)'), (2, 2, 2, 2, null, null);`;
const LATE = 'alter table t add constraint late_set not null late not valid';

describe.runIf((await serverVersion()) >= 18)('on PostgreSQL 18', () => {
  it.each([
    'alter table t drop twice',
    'alter table t drop a',
    'alter table t drop late',
    'alter table t drop loose',
    'alter table t drop during',
    'alter table p drop note',
    'alter table t rename a to b; alter table t rename to u',
    'alter table t drop constraint late_set, drop constraint a_set',
    'drop table t',
    'drop table p cascade',
  ])('a rollback restores schema and rows after %s', async (sql) => {
    const { adapter, apply } = await given(SCHEMA, LATE);
    const before = await dump(adapter);
    expect((await apply([sql], { allowDestructive: true })).failure).toBeUndefined();
    await rollbackMigrations(adapter, [idOf(3)]);
    expect(await dump(adapter)).toEqual(before);
  });

  it.each(['alter table t drop a', 'alter table t drop late', 'drop table t'])(
    'kept data is restored after %s',
    async (sql) => {
      const { adapter, apply, value } = await given(SCHEMA, LATE);
      const before = await dump(adapter);
      await apply([sql], { allowDestructive: true });
      await restoreArtifact(adapter, await value('select name from _sbt.artifacts'));
      expect(await dump(adapter)).toEqual(before);
    },
  );

  it('preflight lets NOT VALID and NOT ENFORCED pass over old rows, and stops the validation', async () => {
    const { apply } = await given(SCHEMA);
    const pending = [`${LATE}; alter table t add check (a > 5) not enforced`];
    expect((await apply(pending)).failure).toBeUndefined();
    const error = await errorOf(apply([...pending, 'alter table t validate constraint late_set']));
    expect(error.message).toContain('no value in late');
  });

  it('a new embedded database is 18, and one that was made on 17 still opens', async () => {
    const config = (postgresVersion: number) => ({
      '.sbt/config.json': JSON.stringify({ postgresVersion }),
      'migrations/1_a.sql': '',
    });
    const onLocal = (cwd: string, work) => withTarget(openProject({ cwd }), { readOnly: false }, work);
    const [old, fresh] = [scratch(config(17)), scratch(config(18))];
    await onLocal(old, (adapter) => adapter.exec('create table t as select 1 as n'));
    writeFiles(old, config(18));
    expect(await onLocal(old, (adapter) => adapter.query('table t'))).toEqual([{ n: 1 }]);
    expect(
      (await onLocal(fresh, (adapter) => applyMigrations(adapter, history(SCHEMA, LATE)))).failure,
    ).toBeUndefined();
  });
});
