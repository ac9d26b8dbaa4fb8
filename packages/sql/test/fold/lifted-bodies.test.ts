import { expect, it } from 'vitest';
import { liftBodies, restoreBodies } from '../../src/fold/reading/lifted-bodies.js';
import { parseFile } from '../../src/fold/reading/parse-file.js';

it.each([
  ['$$ select $x$é$x$ $$', 1],
  ["'select 1'", 1],
  ["'select ''a'' '", 0],
  ["$$ select 'postgres://u:hunter2@h/db' $$", 0],
])('passes a function with the body %s between threads whole', async (body, liftedCount) => {
  const sql = `select 1; create function f() returns text language sql as ${body}; select 2;`;
  const read = () => parseFile({ sql, postgresVersion: 17 });
  const lifted = JSON.parse(JSON.stringify(liftBodies(await read(), sql)));
  expect(lifted.bodies).toHaveLength(liftedCount);
  expect(restoreBodies(lifted, sql)).toEqual(await read());
});
