import { expect, it } from 'vitest';
import { withConnection } from '../../../postgres/src/index.js';
import { applyMigrations, rollbackMigrations } from '../../src/apply/index.js';
import { history, idOf } from '../apply/support.js';
import { change, changerFor, live, load } from './support.js';

const ROWS = 3000;

/** The last value that the server acknowledged for each row, and clients that add to it. */
function application() {
  const written = new Map(Array.from({ length: ROWS }, (_, index) => [index + 1, index + 1]));
  let value = ROWS;

  /** Each client has its own share of the rows, so that the order of writes to a row is known. */
  async function during(columns: string[], work: () => Promise<unknown>) {
    let isRunning = true;
    const clients = columns.map((column, share) =>
      withConnection(live.url, {}, async (client) => {
        for (let turn = 0; isRunning || turn < 20; turn++) {
          const next = ++value;
          const [{ id }] = await (turn % 3 === 0
            ? client.query(
                `with row as (insert into t (${column}) values ($1) returning id) insert into c select id from row returning t as id`,
                [next],
              )
            : client.query(`update t set ${column} = $1 where id = $2 returning id`, [
                next,
                ((next * 37) % (ROWS / 2)) * 2 + share + 1,
              ]));
          written.set(Number(id), next);
        }
      }),
    );
    await Promise.all([work().finally(() => (isRunning = false)), ...clients]);
  }

  async function expectAllIn(column: string) {
    const rows = await live.adapter.query(`select id::int, ${column}::int as value from t`);
    expect(new Map(rows.map(({ id, value }) => [id, value]))).toEqual(written);
  }
  return { during, expectAllIn };
}

const SCHEMA =
  'create table t (id serial primary key, total int not null unique); create table c (t int not null references t);';

async function start(request) {
  const changer = await changerFor(SCHEMA);
  const [expand, finish] = [await changer.expand(request), await changer.finish(request)].map(({ drafts }) =>
    drafts.map(({ sql }) => sql),
  );
  await load(live.adapter, 'drop schema if exists _sbt cascade');
  await applyMigrations(live.adapter, history(SCHEMA));
  await live.adapter.exec(`insert into t (total) select generate_series(1, ${ROWS}); insert into c select id from t`);
  const apply = async (...files: string[]) => {
    const result = await applyMigrations(live.adapter, history(SCHEMA, ...files));
    expect(result.failure).toBeUndefined();
  };
  const rollBack = (...files: string[]) =>
    rollbackMigrations(
      live.adapter,
      history(SCHEMA, ...files)
        .slice(1)
        .map(({ id }) => id),
    );
  return { expand, finish, apply, rollBack, ...application() };
}

it('old and new clients both write through a rename, its rollback and its finish, and no write is lost', async () => {
  const { expand, finish, apply, rollBack, during, expectAllIn } = await start(
    change('total', { to: 'amount', type: 'bigint' }),
  );
  await during(['total', 'total'], () => apply(...expand));
  await during(['total', 'amount'], async () => {});
  await expectAllIn('amount');

  await during(['total', 'total'], () => rollBack(...expand));
  await expectAllIn('total');

  await during(['total', 'total'], () => apply(...expand));
  await during(['amount', 'amount'], () => apply(...expand, ...finish));
  await expectAllIn('amount');
  await expect(rollBack(...expand, ...finish)).rejects.toThrow('ends the change of public.t.total');
  // The old column would come back empty, and the trigger would copy that over the new one.
  const last = idOf(1 + expand.length + finish.length);
  await expect(rollbackMigrations(live.adapter, [last], { schemaOnly: true })).rejects.toMatchObject({
    code: 'CANNOT_ROLL_BACK',
  });
  await expectAllIn('amount');
});

it('a referenced key is widened under writers, and no copy of it is kept', async () => {
  const { expand, finish, apply, during, expectAllIn } = await start(change('id', { type: 'bigint' }));
  await during(['total', 'total'], () => apply(...expand, ...finish));
  await expectAllIn('total');
  await live.adapter.exec(
    "select setval('t_id_seq', 3000000000); insert into t (total) values (0); insert into c values (3000000001)",
  );
  expect(await live.adapter.query('select from _sbt.artifacts')).toEqual([]);
});
