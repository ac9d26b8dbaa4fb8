import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '@sbtools/postgres';
import { expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { applyMigrations, rollbackMigrations } from '../../src/apply/index.js';
import { listAppliedMigrations } from '../../src/ledger/index.js';
import { history, idOf, schemaOf, valueIn } from '../apply/support.js';
import { Application } from './application.js';
import { FIRST_MIGRATION, FIRST_SHAPE, randomMigration } from './migrations.js';

// SBT_TEST_SEEDS=100-400 runs those seeds instead.
const [first, last] = (process.env.SBT_TEST_SEEDS ?? '1-2').split('-').map(Number);
const COMMANDS = 8;

function seeded(seed: number) {
  let state = seed;
  return (below: number) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % Math.max(below, 1);
  };
}

const LEFTOVERS = `select (select count(*) from pg_trigger where tgname ~ '^_sbt_tmp') + (select count(*) from pg_class where relname ~ '^_sbt_tmp')
  + (select count(*) from pg_attribute where attrelid in (select oid from pg_class where relkind = 'r') and attname ~ '^_sbt_tmp') + (select count(*) from pg_proc where proname ~ '^_sbt_tmp')`;

/** Runs a command on a session of its own, which is killed just before or just after its nth round trip. */
async function onSession(url: string, admin, killAt: number, command) {
  const session = await connect(url);
  const pid = await valueIn(session, 'select pg_backend_pid()');
  let calls = 0;
  const counted =
    (call) =>
    async (...args) => {
      const kill = ++calls === killAt >> 1 ? () => admin.exec(`select pg_terminate_backend(${pid}, 5000)`) : undefined;
      if (killAt % 2 === 0) await kill?.();
      const result = await call(...args);
      if (killAt % 2 === 1 && kill) await kill().then(() => Promise.reject(new Error('Connection terminated')));
      return result;
    };
  const error = await command({
    ...session,
    pipeline: undefined,
    exec: counted(session.exec),
    query: counted(session.query),
  }).then(
    () => undefined,
    (thrown) => thrown,
  );
  await session.close();
  return { error, wasKilled: calls >= killAt >> 1 };
}

it.each(Array.from({ length: last - first + 1 }, (_, index) => first + index))(
  'no acknowledged write is lost to migrations, kills and rollbacks (seed %i)',
  async (seed) => {
    const random = seeded(seed);
    const { adapter, url } = await createDatabase();
    const application = new Application(seeded(-seed));
    const applied = [{ sql: FIRST_MIGRATION, shape: FIRST_SHAPE }];
    const log: string[] = [];
    await applyMigrations(adapter, history(FIRST_MIGRATION));
    await application.connect(url, 300);

    /** Runs a command again after each kill, until the ledger has `count` migrations or the command refuses. */
    async function run(count: number, command) {
      const options = { allowDestructive: true, onlineAboveBytes: random(4) === 0 ? 2 ** 30 : 0 };
      for (let killAt = random(2) === 0 ? 60 + random(500) : 2 ** 30; ; killAt = 2 ** 30) {
        const { error, wasKilled } = await application.during(() =>
          onSession(url, adapter, killAt, (session) => command(session, options)),
        );
        log.push(
          `  online above ${options.onlineAboveBytes}, ${wasKilled ? `killed at ${killAt}` : (error?.message ?? 'done')}`,
        );
        for (let wait = 0; Number(await valueIn(adapter, LEFTOVERS)) > 0; wait++)
          await sleep(wait < 200 ? 50 : expect.fail('temporary objects stay'));
        if ((await listAppliedMigrations(adapter)).length === count) return undefined;
        if (!wasKilled) return error;
      }
    }

    try {
      for (let number = 0; number < COMMANDS; number++) {
        const { shape } = applied.at(-1)!;
        if (shape.exists && (applied.length === 1 || random(5) < 3)) {
          const next = randomMigration(random, shape, `n${number}`);
          application.tables.add(next.shape.table);
          if (next.sql.includes(` n${number}`) && next.shape.table === shape.table && /^alter/.test(next.sql))
            application.names.set(next.field, [...(application.names.get(next.field) ?? []), `n${number}`]);
          log.push(next.sql);
          const files = history(...[...applied, next].map(({ sql }) => sql));
          expect(
            await run(files.length, (session, options) => applyMigrations(session, files, options)),
          ).toBeUndefined();
          applied.push(next);
        } else {
          const count = Math.max(1, applied.length - 1 - random(3));
          const ids = applied.slice(count).map((_, index) => idOf(count + index + 1));
          const before = await schemaOf(adapter);
          log.push(`roll back ${ids.length}`);
          const refusal = await run(count, (session, options) => rollbackMigrations(session, ids, options));
          // Only a value too large for the old type stands in the way here.
          if (refusal)
            expect([refusal.message, await schemaOf(adapter)]).toEqual([
              expect.stringMatching(/\d+ rows? with a value/),
              before,
            ]);
          else applied.length = count;
        }
        await application.check(adapter, applied.at(-1)!.shape);
      }
      expect(application.writes).toBeGreaterThan(20);
    } catch (error) {
      error.message += `\n${log.join('\n')}`;
      throw error;
    } finally {
      await application.close();
    }
  },
);
