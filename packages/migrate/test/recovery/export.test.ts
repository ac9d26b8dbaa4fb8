import { describe, expect, it } from 'vitest';
import {
  findArtifact,
  listArtifacts,
  purgeArtifact,
  purgeOlderThan,
  readArtifactRows,
  rowsToCsv,
  rowsToJsonLines,
} from '../../src/recovery/index.js';
import { ROWS, T } from '../apply/support.js';
import { given } from './support.js';

describe('rowsToCsv', () => {
  it.each([
    [null, ''],
    ['', '""'],
    ['a,"b"\n', '"a,""b""\n"'],
    ['=1+1', "'=1+1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['-1+2', "'-1+2"],
    ['-1.50', '-1.50'],
    [-3, '-3'],
    [false, 'false'],
  ])('writes %j as %j', (value, cell) => {
    expect(rowsToCsv([{ id: 1, value }])).toBe(`id,value\n1,${cell}\n`);
  });
});

describe('kept rows', () => {
  it('stream in both formats, with one header and no digit lost', async () => {
    const { adapter, apply } = await given(`create table t (id int primary key, big bigint, note text);
      insert into t select g, 9007199254740993, case g when 1 then '' end from generate_series(1, 1200) g`);
    await apply(['drop table t']);
    const csv = (await rowsToCsv(await readArtifactRows(adapter, 't_softdrop'))).trim().split('\n');
    expect(csv).toHaveLength(1201);
    expect(csv.slice(0, 3)).toEqual(['id,big,note', '1,9007199254740993,""', '2,9007199254740993,']);
    expect(await rowsToJsonLines(await readArtifactRows(adapter, 't_softdrop', { limit: 1, offset: 1 }))).toBe(
      '{"id":2,"big":"9007199254740993","note":null}\n',
    );
  });

  it('are purged by name or by age', async () => {
    const { adapter, apply, value } = await given(T + ROWS);
    await apply(['alter table t drop total', 'drop table t']);
    await purgeArtifact(adapter, 't_total_softdrop');
    expect(await findArtifact(adapter, 't_total_softdrop')).toBeNull();
    expect(await purgeOlderThan(adapter, 3_600_000)).toEqual([]);
    expect(await purgeOlderThan(adapter, 0)).toEqual(['t_softdrop']);
    expect(await listArtifacts(adapter)).toEqual([]);
    expect(await value("select count(*)::int from pg_class where relname like 'kept%'")).toBe(0);
  });
});
