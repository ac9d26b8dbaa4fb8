import type { Adapter, ShadowProject } from '@sbtools/postgres';
import type { SchemaGraph } from '@sbtools/schema';
import type { EnvironmentConfig, Settings } from '@sbtools/sdk';
import type { RunnerLockOptions } from '../ledger/runner-lock.js';
import type { MigrationOp } from '../operations/index.js';
import type { OnlineOptions } from '../recovery/index.js';
import type { HistoryOptions } from './history/problems.js';
import type { MigrationFile, PlannedMigration } from './migration.js';
import type { MigrationPlan } from './plan/plan-migrations.js';
import type { AppliedFile, RunEvents } from './run/run.js';
import type { Tenant } from './tracking/tenant-reader.js';

/** A migration given as text. Its id also gives its version and name: `20260101120000_orders`. */
export interface SqlMigration {
  id: string;
  sql: string;
  path?: string;
}

/** The operations of one migration, or a whole history in order. */
export type Migrations = readonly MigrationOp[] | readonly (MigrationFile | SqlMigration)[];

export interface SourceOptions {
  /** Detected from the database when absent. */
  settings?: Settings;
  /** What a list of operations is recorded as. By default it is made from their SQL, so that a retry resumes. */
  id?: string;
  /** The last migration to take, by id, version or file name. */
  to?: string;
  /** Gives these migrations a history of their own in a database that several projects share. */
  projectName?: string;
  /** Set by a fleet, for one of its schemas. */
  tenant?: Tenant;
}

export interface PlanOptions extends SourceOptions, HistoryOptions, OnlineOptions {
  /** The highest risk level allowed, from 0 to 5. The environment's, or else 3, by default. */
  maxRisk?: number;
  allowDestructive?: boolean;
  environment?: EnvironmentConfig & { name?: string };
  ticket?: string;
  /** Count the rows that would break a new constraint or type. On by default. */
  preflight?: boolean;
  /** `always` also copies what is too large to copy unasked, or could not be matched again. `never` copies nothing. */
  keepData?: 'always' | 'never';
  /** The size above which that choice is needed. */
  maxKeptBytes?: number;
}

/** What is known when the desired schema is asked for. */
export interface DesiredContext {
  /** Those that ran on the shadow. */
  migrations: readonly PlannedMigration[];
  /** Gives an empty database the target's search path. */
  setUpSql?: string;
  /** Whether an error from replaying the history is a fault of a pending file. Thrown on, it fails the verification. */
  failsPendingFile(error: unknown): boolean;
}

export interface ShadowVerificationOptions extends SourceOptions {
  /** An empty database to use as the shadow. It is emptied again afterwards. */
  shadowAdapter?: Adapter;
  /** A server on which to make a throwaway database. With neither, the shadow is the embedded Postgres. */
  shadowUrl?: string;
  project?: ShadowProject;
  /** The schema that the migrations should end in, or a function from the one that they do end in. */
  desired?: SchemaGraph | ((reached: SchemaGraph, context: DesiredContext) => Promise<SchemaGraph | undefined>);
}

export interface LockOptions {
  /** How long one attempt waits for a lock. */
  lockTimeoutMs?: number;
  lockRetries?: number;
}

export interface ApplyOptions extends PlanOptions, LockOptions, RunnerLockOptions, RunEvents {
  /** Verify on a shadow first. A protected environment always does. */
  shadow?: boolean | ShadowVerificationOptions;
  /** Write `supabase_migrations.schema_migrations` too. By default, if the database has it. */
  supabaseHistory?: boolean;
  /** Refuse unless the plan has this hash. */
  planHash?: string;
  /** Gives a session from which to look for blocking locks, in place of a new one. It is left open. */
  observer?(): Promise<Adapter | undefined>;
  onApplied?(applied: AppliedFile): void;
  /** Sees the plan before any check has refused it. */
  onPlan?(plan: MigrationPlan): void;
  /** Is called when every check has passed, before anything is written. Throw to stop. */
  confirm?(plan: MigrationPlan): Promise<void>;
}
