import { setTimeout as sleep } from 'node:timers/promises';
import type { Workspace } from './workspace.js';

const REPORT_EVERY_MS = 1000;
const LAG_CHECK_EVERY_MS = 250;

/** The replica that is furthest behind. Without pg_monitor, all but its name is NULL. */
const SLOWEST_REPLICA = `
  select application_name as name, state is null as "isHidden", (replay_lsn - '0/0')::float8 as replayed,
    (pg_catalog.pg_current_wal_flush_lsn() - '0/0')::float8 as flushed,
    coalesce(extract(epoch from replay_lag)::float8 * 1000, 0) as "reportedLagMs"
  from pg_catalog.pg_stat_replication where replay_lsn is not null or state is null order by replay_lsn limit 1`;

interface Replica {
  name: string;
  isHidden: boolean;
  replayed: number;
  flushed: number;
  reportedLagMs: number;
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

const count = (rows: number): string => Math.round(rows).toLocaleString('en-US');

/** Reports on a job that runs in batches, and holds it back while a replica lags. */
export class BatchProgress {
  private rows = 0;
  private start = performance.now();
  private lastReport = Number.NEGATIVE_INFINITY;
  private lastLagCheck = Number.NEGATIVE_INFINITY;
  private canSeeLag = true;
  /** Positions in the WAL that a replica has yet to replay, and when each was seen. */
  private unreplayed: { position: number; seenAt: number }[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly job: string,
  ) {}

  /** `done` is the share of the whole job, from 0 to 1. */
  advance(rows: number, done: number): void {
    this.rows += rows;
    const now = performance.now();
    if (done >= 1 || now - this.lastReport < REPORT_EVERY_MS) return;
    this.lastReport = now;
    const seconds = (now - this.start) / 1000;
    this.workspace.options.onProgress?.(
      `${this.job}: ${Math.floor(done * 100)}%, ${count(this.rows)} rows at ${count(this.rows / seconds)} rows/s, about ${duration((seconds / done) * (1 - done))} left`,
    );
  }

  async waitForReplicas(): Promise<void> {
    const { adapter, options } = this.workspace;
    const limit = options.maxReplicaLagMs;
    const pausedAt = performance.now();
    if (limit === undefined || !this.canSeeLag || pausedAt - this.lastLagCheck < LAG_CHECK_EVERY_MS) return;
    for (let check = 0; ; check++) {
      await adapter.exec('select pg_catalog.pg_stat_clear_snapshot()');
      const [replica] = await adapter.query<Replica>(SLOWEST_REPLICA);
      if (replica?.isHidden) {
        this.canSeeLag = false;
        options.onNote?.('This role cannot see replica lag, so sbt does not pause for it. Grant it pg_monitor.');
      }
      const lagMs = replica && !replica.isHidden ? this.lagOf(replica) : 0;
      if (lagMs <= limit) break;
      const report = check === 0 ? options.onNote : options.onProgress;
      report?.(`${this.job}: paused while the replica ${replica?.name} is ${duration(lagMs / 1000)} behind`);
      await sleep(LAG_CHECK_EVERY_MS);
    }
    this.lastLagCheck = performance.now();
    this.start += this.lastLagCheck - pausedAt;
  }

  /** The server's figure changes only when the replica answers, which one that is stuck or caught up does not. */
  private lagOf({ replayed, flushed, reportedLagMs }: Replica): number {
    const now = performance.now();
    this.unreplayed = [...this.unreplayed, { position: flushed, seenAt: now }].filter(
      ({ position }) => position > replayed,
    );
    const [oldest] = this.unreplayed;
    return oldest ? Math.max(reportedLagMs, now - oldest.seenAt) : 0;
  }
}

/** The number of pages in a table, or in the largest of its partitions. */
export async function pageCount({ adapter }: Workspace, relation: string): Promise<number> {
  const [found] = await adapter.query<{ pages: number }>(
    `select (max(pg_catalog.pg_relation_size(oid)) / pg_catalog.current_setting('block_size')::int)::float8 as pages
     from (select $1::regclass union select relid from pg_catalog.pg_partition_tree($1::regclass)) tree (oid)`,
    [relation],
  );
  return found?.pages ?? 0;
}

export const inPages = (alias: string, from: number, to: number): string =>
  `${alias}.ctid >= '(${from},0)' and ${alias}.ctid < '(${to},0)'`;

const PAGES_PER_BATCH = 1000;

/** Goes through a relation's pages in the open transaction. Gives the sum of the rows that `batch` reports. */
export async function byPages(
  workspace: Workspace,
  job: string,
  relation: string,
  batch: (from: number, to: number) => Promise<number>,
): Promise<number> {
  const pages = await pageCount(workspace, relation);
  const progress = new BatchProgress(workspace, job);
  let total = 0;
  for (let page = 0; page < pages; page += PAGES_PER_BATCH) {
    await progress.waitForReplicas();
    const rows = await batch(page, page + PAGES_PER_BATCH);
    total += rows;
    progress.advance(rows, (page + PAGES_PER_BATCH) / pages);
  }
  return total;
}
