import { expect, test } from 'vitest';
import { createDatabase } from '../server.js';

test('smoke', async () => {
  const { adapter } = await createDatabase({ supabase: true });
  await adapter.exec('create table t (a int)');
  expect(await adapter.copyIn('copy t from stdin', '1\n2\n')).toEqual({ rowCount: 2 });
  for await (const rows of adapter.stream('select * from t')) expect(rows).toHaveLength(2);
});
