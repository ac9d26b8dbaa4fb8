import { expect, it } from 'vitest';
import { replaceLocalDatabase } from '../../postgres/src/index.js';
import { openProject } from '../../sdk/src/index.js';
import { contextFor, scratch } from '../../sdk/test/scratch.js';
import { BUILT_IN_PLUGINS } from '../src/index.js';

it('resets the embedded database, runs SQL in it, and keeps it when a reset fails', async () => {
  const cwd = scratch({
    'db/migrations/1_a.sql': 'create table t (id int primary key, at date);',
    'db/seed.sql': "insert into t values (1, '2030-01-02'), (2, null);",
  });
  const run = (tool, input = {}, options = {}) => contextFor(cwd, BUILT_IN_PLUGINS, options).runTool(tool, input);
  await expect(run('migrate-reset', {}, { dbUrl: 'postgres://127.0.0.1/app' })).rejects.toMatchObject({
    code: 'NOT_EMBEDDED',
  });
  expect(await run('migrate-reset')).toEqual({ applied: 1, seeds: ['db/seed.sql'] });

  const failing = () => Promise.reject(new Error('a migration failed'));
  await expect(replaceLocalDatabase(openProject({ cwd }), failing)).rejects.toThrow('a migration failed');
  expect((await run('sql', { query: 'select id, id, at from t order by 1; delete from t' })).results).toEqual([
    {
      command: 'SELECT 2',
      columns: ['id', 'id', 'at'],
      rows: [
        ['1', '1', '2030-01-02'],
        ['2', '2', null],
      ],
    },
    { command: 'DELETE 2', columns: [], rows: [] },
  ]);
});
