import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Adapter, setLocalSql } from '@sbtools/postgres';
import {
  DEFAULT_LOCK_RETRIES,
  DEFAULT_LOCK_TIMEOUT_MS,
  isLockFailure,
  retryOnLockFailure,
} from '../../apply/run/lock-retry.js';
import { TOKEN_LOCK_CLASS } from '../../ledger/lock-keys.js';
import { COPY_SETTINGS, withSettings } from '../session-settings.js';
import { giveToLedgerOwnerSql } from '../storage.js';
import { cleanupSql, TEMPORARY_PREFIX } from './cleanup.js';

export interface OnlineOptions {
  /** A table above this size is copied and filled while writes go on, and a smaller one under its lock. */
  onlineAboveBytes?: number;
  /** Copies and fills pause while a replica is further behind than this. */
  maxReplicaLagMs?: number;
  /** How far a copy or a fill has come, with its rate and the time left. */
  onProgress?(message: string): void;
}

export interface WorkspaceOptions extends OnlineOptions {
  lockTimeoutMs?: number;
  lockRetries?: number;
  onNote?(message: string): void;
  /** Names the sessions that were last in the way. */
  blockers?(): string | undefined;
  /** Runs at the start of each transaction. */
  roleSql?: string;
}

/** Copying this much takes about as long as setting up an online copy. */
export const DEFAULT_ONLINE_ABOVE_BYTES = 512 * 1024;

/** Writers queue behind a waiting lock request, so the first attempts give up quickly. */
const SHORT_LOCK_TIMEOUTS_MS = [100, 100, 100, 150, 150, 200, 200];

/** About half an hour. */
const JANITOR_ATTEMPTS = 900;

/**
 * Owns the temporary objects of one online operation. They are removed when it is closed. If the process is killed,
 * a second session removes them: the server goes on running its DO block after the client has gone.
 */
export class Workspace {
  readonly token = randomInt(1, 2 ** 31);
  private count = 0;
  /** It may have temporary objects. */
  isOpen = false;
  private janitor: Adapter | undefined;

  constructor(
    readonly adapter: Adapter,
    readonly options: WorkspaceOptions,
  ) {}

  /** Whether a table is worth working on online. Nothing else can write to the embedded Postgres. */
  isLarge({ bytes }: { bytes: number }): boolean {
    return this.adapter.kind === 'server' && bytes > (this.options.onlineAboveBytes ?? DEFAULT_ONLINE_ABOVE_BYTES);
  }

  /** Call it outside a transaction, before the first temporary object is committed. */
  async open(): Promise<void> {
    if (this.isOpen) return;
    this.isOpen = true;
    await this.adapter.exec(`select pg_catalog.pg_advisory_lock(${TOKEN_LOCK_CLASS}, ${this.token})`);
    // Without a spare connection, the next command that writes cleans up after a kill.
    this.janitor = await this.adapter.openSession?.().catch(() => undefined);
    await this.janitor?.exec('set statement_timeout = 0').catch(() => {});
    await this.janitor?.exec('set client_connection_check_interval = 0').catch(() => {});
    this.janitor?.exec(cleanupSql(this.token, { waits: true, attempts: JANITOR_ATTEMPTS })).catch(() => {});
    const marker = `function _sbt.${TEMPORARY_PREFIX}${this.token}()`;
    await this.transaction(() =>
      this.adapter.exec(`create ${marker} returns void language sql as ''; ${giveToLedgerOwnerSql(marker)}`),
    );
  }

  newName(): string {
    return `${TEMPORARY_PREFIX}${this.token}_${++this.count}`;
  }

  async transaction<Result>(
    work: () => Promise<Result>,
    { isolation = 'read committed', lockTimeoutMs = this.lockTimeoutMs, keepsTimeZone = false } = {},
  ): Promise<Result> {
    // Conversions between timestamp types depend on the time zone, and kept text names its own.
    const copySettings = Object.entries(COPY_SETTINGS).filter(([name]) => !keepsTimeZone || name !== 'TimeZone');
    const settings = {
      ...Object.fromEntries(copySettings),
      check_function_bodies: 'off',
      lock_timeout: `${lockTimeoutMs}`,
      statement_timeout: '0',
      idle_in_transaction_session_timeout: '0',
    };
    try {
      await this.adapter.exec(
        `begin isolation level ${isolation}; ${this.options.roleSql ?? ''}; ${setLocalSql(settings)}`,
      );
      const result = await work();
      await this.adapter.exec('commit');
      return result;
    } catch (error) {
      await this.adapter.exec('rollback').catch(() => {});
      throw error;
    }
  }

  /** Runs `attempt` with short lock timeouts first, then with the user's timeout and retries. */
  async withLockRetries<Result>(
    attempt: (lockTimeoutMs: number) => Promise<Result>,
    { startsShort = true } = {},
  ): Promise<Result> {
    for (const timeout of SHORT_LOCK_TIMEOUTS_MS.filter((each) => startsShort && each < this.lockTimeoutMs)) {
      try {
        return await attempt(timeout);
      } catch (error) {
        if (!isLockFailure(error)) throw error;
        await sleep(timeout);
      }
    }
    const { lockRetries = DEFAULT_LOCK_RETRIES, onNote, blockers } = this.options;
    return retryOnLockFailure(
      lockRetries,
      () => attempt(this.lockTimeoutMs),
      (retry) => onNote?.(`Blocked by ${blockers?.() ?? 'a lock'}; trying again (${retry} of ${lockRetries})`),
    );
  }

  /** A short transaction that locks writers out of a table. */
  alter<Result>(table: number, work: () => Promise<Result>): Promise<Result> {
    return this.withLockRetries((lockTimeoutMs) =>
      this.transaction(
        async () => {
          await displaceAutovacuum(this.adapter, [table]);
          return work();
        },
        { lockTimeoutMs },
      ),
    );
  }

  /** Call it outside a transaction. What cannot be locked now is left to the second session. */
  async close(): Promise<void> {
    if (!this.isOpen) return;
    this.isOpen = false;
    // On a lost connection these fail, and the second session cleans up.
    await this.adapter.exec(cleanupSql(this.token)).catch(() => {});
    await this.adapter.exec(`select pg_catalog.pg_advisory_unlock(${TOKEN_LOCK_CLASS}, ${this.token})`).catch(() => {});
    await this.janitor?.close().catch(() => {});
  }

  get lockTimeoutMs(): number {
    return this.options.lockTimeoutMs ?? DEFAULT_LOCK_TIMEOUT_MS;
  }
}

const BEING_VACUUMED = `
  select distinct relation::pg_catalog.regclass::text as name from pg_catalog.pg_locks
  where mode = 'ShareUpdateExclusiveLock' and granted and pid <> pg_catalog.pg_backend_pid()
    and database = (select oid from pg_catalog.pg_database where datname = pg_catalog.current_database())
    and relation in (select oid from pg_catalog.unnest($1::oid[]) oid
      union select relid from pg_catalog.unnest($1::oid[]) oid, pg_catalog.pg_partition_tree(oid))`;

/**
 * Autovacuum gives way only to a lock request that has waited for `deadlock_timeout`. That wait is spent on a lock
 * which writers do not queue behind.
 */
export async function displaceAutovacuum(adapter: Adapter, tables: readonly number[]): Promise<void> {
  for (const { name } of await adapter.query<{ name: string }>(BEING_VACUUMED, [tables])) {
    const [setting] = await adapter.query<{ ms: number }>(
      "select setting::int + 1000 as ms from pg_catalog.pg_settings where name = 'deadlock_timeout'",
    );
    await withSettings(adapter, { lock_timeout: `${setting?.ms}` }, () =>
      adapter.exec(`lock table only ${name} in share update exclusive mode`),
    );
  }
}
