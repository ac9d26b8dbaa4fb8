import type { Adapter } from '@sbtools/postgres';
import type { PartChanges } from '../../ledger/schema-parts.js';
import type { PlannedMigration, PlannedStep } from '../migration.js';
import type { SchemaTracker } from '../tracking/schema-tracker.js';
import type { BlockerWatch } from './blockers.js';
import type { RunnerSession } from './session.js';

export interface AppliedFile {
  id: string;
  path: string;
  steps: number;
  elapsedMs: number;
  /** The names under which destroyed data was kept. */
  artifacts: string[];
}

export interface RunEvents {
  onStep?(migration: PlannedMigration, step: PlannedStep): void;
  /** A wait, a retry or a repair. */
  onNote?(message: string): void;
}

/** What the migrations of one run share. */
export interface Run extends RunEvents {
  adapter: Adapter;
  session: RunnerSession;
  /** Absent on a shadow, whose snapshots nobody would read. */
  tracker?: SchemaTracker;
  watch: BlockerWatch;
  lockTimeoutMs: number;
  lockRetries: number;
  ticket?: string;
  /** The versions in the Supabase CLI's table, when that is kept up too. */
  sharedVersions?: Set<string>;
  /** The names of the indexes that were invalid at the start. */
  invalidIndexes: ReadonlySet<string>;
  /** The migrations that had steps on record at the start. */
  triedBefore: ReadonlySet<string>;
  /** How the schema differed, at the start, from the newest snapshot. The next snapshot takes it in. */
  unrecorded: PartChanges;
  /** The round trip that commits this migration is to open the next one's transaction too. */
  opensNext: boolean;
  /** It did, and nothing has run in that transaction yet. */
  isOpenedAhead: boolean;
}
