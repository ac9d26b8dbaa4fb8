import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { groupMarks } from '@sbtools/migrate/operations';
import { expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { contextFor, scratch, writeFiles } from '../../../sdk/test/scratch.js';
import { applyPlugin } from '../../src/index.js';

it('undoes generated files together, lists what is kept, and leaves a migration without a file alone', async () => {
  const { url, adapter } = await createDatabase();
  const cwd = scratch();
  const run = (tool: string, input = {}) => contextFor(cwd, [applyPlugin], { dbUrl: url }).runTool(tool, input);
  const change = ['alter table t add x int;', 'create index concurrently on t (x);'];
  const [first, second] = groupMarks(change).map((mark, index) => mark + change[index]);
  writeFiles(cwd, {
    'migrations/1_t.sql': 'create table t (id int primary key);',
    'migrations/2_x.sql': first,
    'migrations/3_x_index.sql': second,
    'migrations/4_theirs.sql': 'create table theirs (id int);',
  });
  await run('migrate-apply');
  await adapter.exec('insert into t values (1, 1)');
  rmSync(join(cwd, 'migrations/4_theirs.sql'));

  await expect(run('migrate-rollback')).rejects.toThrow(/no file for 4_theirs/);
  await run('migrate-rollback', { ignoreMissing: true });
  expect((await run('migrate-rollback')).migrations.map(({ id }) => id)).toEqual(['3_x_index', '2_x']);
  expect((await run('migrate-status')).kept).toMatchObject([{ name: 't_x_softdrop', rowCount: 1 }]);
});
