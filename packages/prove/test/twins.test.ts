import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createDatabase } from '../../postgres/test/server.js';
import { search, twinsIn } from './search.js';

const { adapter } = await createDatabase({ supabase: true });
const all = readdirSync(new URL('cases', import.meta.url)).flatMap(twinsIn);
/** All of them take over a minute, so SBT_ALL_TWINS=1 asks for them. Run them all after a change to the search. */
const chosen = process.env.SBT_ALL_TWINS ? all : all.filter((_, index) => index % 15 === 0);

test.each(chosen)('$name', async ({ open, closed }) => {
  expect((await search(adapter, closed)).proof.ways).toEqual([]);
  const { ways } = (await search(adapter, open)).proof;
  expect(ways.length).toBeGreaterThan(0);

  await adapter.exec(`begin; ${open}`);
  const { rowCount } = await adapter
    .exec(ways[0].sql.replace(/rollback;$/, ''))
    .finally(() => adapter.exec('rollback'));
  expect(rowCount, ways[0].sql).toBeGreaterThan(0);
});
