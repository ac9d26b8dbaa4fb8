import { setTimeout as sleep } from 'node:timers/promises';
import { objectId, quoteIdent } from '@sbtools/schema';
import { codeOf } from '@sbtools/sdk';
import { isLockFailure } from '../../apply/run/lock-retry.js';
import type { StoredArtifact } from '../artifact.js';
import { type LiveTable, ownRows } from '../live-table.js';
import { type ColumnPair, sameKeySql } from '../refill.js';
import { type Alteration, disableReactions, reactionsTo, unforceRls, whileAltered } from '../session-settings.js';
import { keptRowsSql, restrictSql } from '../storage.js';
import { BatchProgress, inPages, pageCount } from './progress.js';
import { displaceAutovacuum, type Workspace } from './workspace.js';

/** A batch holds its rows' locks for about this long, and waits no longer for one that the application holds. */
const BATCH_MS = 50;
const BATCH_LOCK_TIMEOUT_MS = 50;
/** Over a slow link the round trip alone takes longer than a batch should. */
const MIN_PAGES = 4;
/** How long one batch may stay blocked, as a multiple of the lock timeout. */
const PATIENCE = 30;
const SERIALIZATION_FAILURE = '40001';

/** The commit that ends the restore flushes the batches' WAL. The kept rows have no statistics to choose a join by. */
const BATCH_SETTINGS = `set local synchronous_commit = off; set local enable_seqscan = off;
  set local enable_hashjoin = off; set local enable_mergejoin = off`;

const AS_REPLICA = 'set local session_replication_role = replica';

/** Acting as a replica silences triggers without a lock, but needs a privilege. */
async function silenceReactions(
  workspace: Workspace,
  table: LiveTable,
): Promise<{ setting: string; alterations: Alteration[] }> {
  const { adapter } = workspace;
  const reactions = await workspace.transaction(() => reactionsTo(adapter, table, 'update'));
  const canActAsReplica =
    reactions.length > 0 &&
    reactions.every(({ firing }) => firing === 'O') &&
    (await workspace
      .transaction(() => adapter.exec(AS_REPLICA))
      .then(
        () => true,
        () => false,
      ));
  return canActAsReplica
    ? { setting: AS_REPLICA, alterations: [] }
    : { setting: '', alterations: disableReactions(reactions) };
}

/** Runs a statement over each range of a relation's pages, in short transactions. Gives the sum of its `rows`. */
async function inBatches(
  workspace: Workspace,
  table: LiveTable,
  source: string,
  statement: (batch: string) => string,
): Promise<number> {
  const { adapter } = workspace;
  const silence = await silenceReactions(workspace, table);
  const alterations = [...unforceRls(table), ...silence.alterations];
  const pages = await workspace.transaction(() => pageCount(workspace, source));
  const progress = new BatchProgress(workspace, `Filling ${objectId(table.schema, table.name)}`);
  let [page, size, total] = [0, MIN_PAGES, 0];
  let blockedSince: number | undefined;
  let spentMs = 0;
  async function runBatch(): Promise<number> {
    if (alterations.length > 0) await displaceAutovacuum(adapter, [table.oid]);
    const start = performance.now();
    const sql = statement(`select * from ${source} kept where ${inPages('kept', page, page + size)}`);
    const result = await whileAltered(adapter, alterations, () =>
      adapter.exec(`${BATCH_SETTINGS}; ${silence.setting}; ${sql}`),
    );
    spentMs = performance.now() - start;
    return (result.rows() as { rows: number }[])[0]?.rows ?? 0;
  }
  while (page < pages) {
    await progress.waitForReplicas();
    try {
      const rows = await workspace.transaction(runBatch, { lockTimeoutMs: BATCH_LOCK_TIMEOUT_MS });
      [page, total, blockedSince] = [page + size, total + rows, undefined];
      size = Math.max(MIN_PAGES, Math.round(size * Math.min(1.5, BATCH_MS / spentMs)));
      progress.advance(rows, page / pages);
      // Such a batch locks the whole table, so writers get as much time as it took.
      if (alterations.length > 0) await sleep(spentMs);
    } catch (error) {
      blockedSince ??= performance.now();
      const isTransient = isLockFailure(error) || codeOf(error) === SERIALIZATION_FAILURE;
      if (!isTransient || performance.now() - blockedSince > PATIENCE * workspace.lockTimeoutMs) throw error;
      size = Math.ceil(size / 2);
      await sleep(BATCH_LOCK_TIMEOUT_MS * (1 + Math.random()));
    }
  }
  return total;
}

async function materialize(workspace: Workspace, rowsSql: string): Promise<string> {
  const name = `_sbt.${workspace.newName()}`;
  await workspace.transaction(() =>
    workspace.adapter.exec(
      `create unlogged table ${name} with (autovacuum_enabled = off) as ${rowsSql}; ${restrictSql(name)}`,
    ),
  );
  return name;
}

/**
 * Fills new columns, which no client writes to, from the kept rows. Rows that came after the copy get the default of
 * the columns in `defaulted`. Gives the number of kept rows that found their row.
 */
export async function fillInBatches(
  workspace: Workspace,
  table: LiveTable,
  storage: StoredArtifact['storage'],
  pairs: readonly ColumnPair[],
  defaulted: readonly string[],
): Promise<number> {
  const source = storage.hasChanges ? await materialize(workspace, keptRowsSql(storage)) : `_sbt.${storage.name}`;
  const key = pairs.filter(({ kept }) => kept.isKey);
  const written = pairs.filter(({ kept }) => !kept.isKey);
  // A row whose kept values are all NULL is right already, and an update would only bloat the table.
  const hasValue = `num_nonnulls(${written.map(({ value }) => value).join(', ')}) > 0`;
  const matched = await inBatches(
    workspace,
    table,
    source,
    (batch) => `
    with batch as materialized (${batch}), filled as (
      update ${ownRows(table)} live set ${written.map(({ live, value }) => `${quoteIdent(live.name)} = ${value}`).join(', ')}
      from batch kept where ${hasValue} and ${sameKeySql(key)} returning 1)
    select ((select count(*) from filled) + (select count(*) from batch kept
      where not ${hasValue} and exists (select from ${ownRows(table)} live where ${sameKeySql(key)})))::float8 as rows`,
  );
  if (defaulted.length === 0) return matched;

  const keyColumns = key.map(({ live }) => `live.${quoteIdent(live.name)}`).join(', ');
  const newer = await materialize(
    workspace,
    `select ${keyColumns} from ${ownRows(table)} live
    where not exists (select from ${source} kept where ${sameKeySql(key)})`,
  );
  const newerKey = key.map((pair) => ({ ...pair, value: `kept.${quoteIdent(pair.live.name)}` }));
  await inBatches(
    workspace,
    table,
    newer,
    (batch) => `
    with filled as (update ${ownRows(table)} live set ${defaulted.map((name) => `${quoteIdent(name)} = default`).join(', ')}
      from (${batch}) kept where ${sameKeySql(newerKey)} returning 1)
    select count(*)::float8 as rows from filled`,
  );
  return matched;
}
