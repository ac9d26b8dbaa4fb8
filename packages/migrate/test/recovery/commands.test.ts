import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sbt } from '../../../cli/test/run-sbt.js';
import { supabaseProject } from '../../../sdk/test/scratch.js';
import { ROWS, T } from '../apply/support.js';
import { given } from './support.js';

it('takes kept data through the seven recover commands', async () => {
  const { url, apply, value } = await given(T + ROWS);
  await apply(['alter table t drop total', 'truncate t']);
  const cwd = supabaseProject();
  const recover = (...args: string[]) => sbt(cwd, 'recover', ...args, '--db-url', url);

  expect(recover('list').stdout).toMatch(/t_total_softdrop +public\.t\.total +20/);
  expect(recover('inspect', 't_total_softdrop').stdout).toContain('integer');
  expect(recover('inspect', 't_total_softdrp')).toMatchObject({
    code: 2,
    text: expect.stringContaining('t_total_softdrop'),
  });
  expect(recover('rows', 't_total_softdrop', '--limit', '1', '--json').json.rows).toEqual([{ id: 1, total: 7 }]);

  expect(recover('export', 't_total_softdrop').stdout).toMatch(/^id,total\n1,7\n/);
  expect(recover('export', 't_total_softdrop', '--out', 'a.jsonl').code).toBe(0);
  expect(recover('export', 't_archive', '--out', 'a.jsonl').text).toContain('exists');
  expect(readFileSync(join(cwd, 'a.jsonl'), 'utf8')).toMatch(/^\{"id":1,"total":7\}\n/);

  expect([recover('restore', 't_archive').code, recover('restore', 't_total_softdrop').code]).toEqual([0, 0]);
  expect(await value('select sum(total)::int from t')).toBe(1470);

  expect(recover('purge', 't_archive')).toMatchObject({ code: 1, text: expect.stringContaining('--yes') });
  expect(recover('purge', 't_archive', '--yes', '--json').json.purged).toEqual(['t_archive']);
  expect(recover('prune', '--older-than', '0s', '--dry-run', '--json').json.purged).toEqual([]);
  expect(recover('prune', '--older-than', '0s', '--yes', '--json').json.purged).toEqual(['t_total_softdrop']);
});
