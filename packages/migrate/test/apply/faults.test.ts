import { type Adapter, connect } from '@sbtools/postgres';
import { describe, expect, it } from 'vitest';
import { createDatabase } from '../../../postgres/test/server.js';
import { applyMigrations } from '../../src/apply/index.js';
import { listAppliedMigrations, listSnapshots } from '../../src/ledger/index.js';
import { listArtifacts } from '../../src/recovery/index.js';
import { dump, history } from './support.js';

// Every statement that ran twice, or not at all, shows in the rows or in the schema.
const FILES = history(
  `create schema app;
   create type app.mood as enum ('sad');
   create table app.t (id int primary key, total int not null, old text, m app.mood);
   create index t_old on app.t (old);
   create table app.p (n int) partition by list (n);
   create table app.p1 partition of app.p for values in (1);
   insert into app.t select g, 0, 'v' || g from generate_series(1, 5) g;`,
  `set search_path = app;
   update t set total = total + 1;
   create index concurrently on t (total);
   begin; update t set total = total * 3; alter table t add note text; commit;
   drop index concurrently t_old;
   -- sbt:backfill batch=2
   update t set total = total + 10;
   alter table p detach partition p1 concurrently;
   alter table t drop old;`,
  `update app.t set total = total * 2; alter type app.mood add value 'glad'; update app.t set m = 'glad';`,
);
const OPTIONS = { allowDestructive: true, supabaseHistory: true };

/** A session that dies at its nth statement of the run: before the server gets it, or before the answer arrives. */
function dyingAt(adapter: Adapter, n: number, when: 'before' | 'after') {
  const state = { calls: 0, isCut: false };
  const guard = (call) => async (sql, params) => {
    // Only what can change something is a boundary.
    const isLast =
      !/^\s*(select|execute|prepare|set local|savepoint|rollback|begin$|begin isolation|begin read|deallocate)/i.test(
        sql,
      ) && ++state.calls === n;
    if (isLast && when === 'after') await call(sql, params).catch(() => {});
    if (isLast) await adapter.close();
    state.isCut ||= isLast;
    if (state.isCut) throw new Error('Connection terminated unexpectedly');
    return call(sql, params);
  };
  return {
    state,
    session: { ...adapter, openSession: undefined, exec: guard(adapter.exec), query: guard(adapter.query) },
  };
}

async function outcome(adapter: Adapter) {
  const snapshots = new Map();
  for (const { migrationId, phase, serialized } of (await listSnapshots(adapter)).toReversed()) {
    // An index that was built just before the cut is recorded on resuming, in a snapshot of its own.
    if (phase === 'baseline' && migrationId !== 'baseline') continue;
    snapshots.set(`${migrationId} ${phase}`, { ...serialized.graph, roles: [] });
  }
  return {
    ...(await dump(adapter)),
    snapshots,
    applied: (await listAppliedMigrations(adapter)).map(({ id, shared }) => [id, shared]),
    steps: await adapter.query(
      "select migration_id, step_index from _sbt.migration_steps where outcome = 'ok' order by 1, 2",
    ),
    artifacts: (await listArtifacts(adapter)).map(({ name, rowCount }) => [name, rowCount]),
  };
}

describe('a connection that is cut', () => {
  it.each(['before', 'after'] as const)(
    '%s any statement ends as a clean run does',
    async (when) => {
      const { adapter, url } = await createDatabase();
      await applyMigrations(adapter, FILES, OPTIONS);
      const clean = await outcome(adapter);
      expect(clean.rows.get('app.t')[0].row).toBe('{"m": "glad", "id": 1, "note": null, "total": 26}');

      let n = 1;
      for (let isCut = true; isCut; n++) {
        await adapter.exec('drop schema app, _sbt, supabase_migrations cascade');
        const { state, session } = dyingAt(await connect(url), n, when);
        await applyMigrations(session, FILES, OPTIONS).catch((error) => expect(state.isCut, error.stack).toBe(true));
        isCut = state.isCut;
        if (!isCut) await session.close();
        await applyMigrations(adapter, FILES, OPTIONS);
        expect(await outcome(adapter), `statement ${n}`).toEqual(clean);
      }
      expect(n).toBeGreaterThan(40);
    },
    600_000,
  );
});
