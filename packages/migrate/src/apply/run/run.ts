import type { Adapter } from '@sbtools/postgres';
import type { RunnerRecorder } from '../../ledger/runner-history/recorder.js';
import type { PartChanges } from '../../ledger/schema-parts.js';
import type { OnlineOptions } from '../../recovery/index.js';
import type { PlannedMigration, PlannedStep } from '../migration.js';
import type { PlanOptions } from '../options.js';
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
  /** The server's notices and warnings, if there were any. */
  notices?: { line: number; text: string }[];
}

export interface RunEvents {
  onStep?(migration: PlannedMigration, step: PlannedStep): void;
  /** A wait, a retry or a repair. */
  onNote?(message: string): void;
  /** A notice or a warning from the server, as it arrives, after the file and line. */
  onNotice?(message: string): void;
}

/** What the migrations of one run share. */
export interface Run extends RunEvents {
  adapter: Adapter;
  historyId: number;
  /** Writes the table of the project's own runner. */
  recorder?: RunnerRecorder;
  session: RunnerSession;
  /** Absent on a shadow, which needs no snapshots. */
  tracker?: SchemaTracker;
  watch: BlockerWatch;
  lockTimeoutMs: number;
  lockRetries: number;
  online: OnlineOptions;
  ticket?: string;
  /** What is allowed to a step that destroys more than the plan foresaw. */
  limits: PlanOptions;
  /** The versions in the Supabase CLI's table, if this run also writes to that table. */
  sharedVersions?: Set<string>;
  /** The names of the indexes that were invalid at the start. */
  invalidIndexes: ReadonlySet<string>;
  /** The migrations that had steps on record at the start. */
  triedBefore: ReadonlySet<string>;
  /** How the schema differed, at the start, from the newest snapshot. The next snapshot includes these changes. */
  unrecorded: PartChanges;
}
