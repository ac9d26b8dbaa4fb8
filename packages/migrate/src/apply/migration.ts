import type { Migration, Obstacle } from '@sbtools/runners';
import type { Change, ChangeOf } from '@sbtools/sql/changes';
import type { StepEvent } from '../ledger/lineage.js';
import type { Progress } from '../ledger/progress.js';
import type { MigrationOp } from '../operations/index.js';
import type { DataLoss } from '../recovery/index.js';

/** A migration to apply. Those that `orderMigrations` gives fit. */
export interface MigrationFile {
  id: string;
  /** What the Supabase CLI's table goes by. Empty or absent for a file that has none. */
  version?: string;
  name: string;
  /** What errors are located in. */
  path: string;
  /** The same whatever the line endings are. */
  checksum: string;
  readonly sql: string;
  /** False when the file's own runner has been told not to wrap it. */
  readonly transactional?: boolean;
  /** It runs again whenever it changes. */
  repeatable?: boolean;
  /** Its own runner would fill in placeholders, so `sql` cannot be run. */
  readonly hasPlaceholders?: boolean;
  /** Whether a checksum in the ledger is this file's, where an earlier release took it in another way. */
  hasChecksum?(recorded: string): boolean;
  /** Why it cannot be run as its own runner would run it. */
  obstacle?(): Obstacle | undefined;
  /** A callback runs whenever another migration does. */
  kind?: Migration['kind'];
  /** The operations that it was written from. Such a migration has no file. */
  ops?: readonly MigrationOp[];
}

/** One statement of a migration. */
export interface MigrationStatement {
  index: number;
  /** In the words of the operations: `addColumn`, `dropTable`. */
  kind: string;
  sql: string;
  line: number;
  column: number;
  /** What it does. A DO block is followed by all that it may do. */
  changes: Change[];
  /** The rows that follow a `COPY … FROM STDIN`. */
  copyData?: string;
  backfill?: Backfill;
}

/** An UPDATE that runs in batches. */
export interface Backfill {
  batchSize: number;
  update: ChangeOf<'data'>;
  /** The statement, limited to the rows that also meet a condition. `now()` and its like give `startedAt`. */
  restrictedTo(condition: string, startedAt?: string): string;
}

export interface PlannedStep extends MigrationStatement {
  level: number;
  reasons: string[];
  /** The data to keep before it runs. */
  losses: DataLoss[];
  /** Those of them that the target holds now, with the size of each copy. */
  copies?: { objectId: string; bytes: number; blocksWrites: boolean }[];
  events: StepEvent[];
  /** Present if what it really destroys is to be checked before it commits. */
  guard?: StepGuard;
}

/** Data that a step removes, under the names that it has just before the step. For a sequence or a composite type, `table` is its name. */
export interface Destruction {
  kind: DataLoss['kind'] | 'deleteRows' | 'dropAttribute';
  schema: string;
  table: string;
  column?: string;
}

export interface StepGuard {
  /** What the plan has checked. */
  foreseen: Destruction[];
  /** It runs code that the plan could not read, so deleted rows are looked for too. */
  countsDeletes: boolean;
}

export interface PlannedMigration extends Omit<MigrationFile, 'sql' | 'transactional' | 'hasPlaceholders'> {
  steps: PlannedStep[];
  /** Each statement commits by itself. */
  isStepwise: boolean;
  /** Where an earlier run stopped. */
  progress?: Progress;
}
