import type { LayoutName, MigrationSources, SourceFile } from '@sbtools/sdk';
import type { Span } from '@sbtools/sql/text';
import type { HistoryTable } from './history-table.js';
import type { Migration } from './migration.js';

/** What detection and ordering may look at. */
export type Folder = Pick<MigrationSources, 'dir' | 'files' | 'manifests'>;

export interface MigrationName {
  /** Empty for a file that has none. */
  version: string;
  name: string;
  /** Run again whenever it changes, after the versioned ones. */
  repeatable?: boolean;
  /**
   * - `baseline`: stands for every version up to its own.
   * - `callback`: runs around the other migrations, and is not recorded.
   * - `uncommitted`: is still being written, and no deploy runs it.
   * - `code`: is a program, which sbt can neither read nor run.
   */
  kind?: 'baseline' | 'callback' | 'uncommitted' | 'code';
  /** Its time in Drizzle's journal, which decides whether Drizzle runs it. */
  when?: number;
  /** Why `sbt migrate apply` cannot run it as its runner would. */
  unsupported?: string;
}

/** `support` is a file that belongs to a migration without being one, like a down file. `skipped` says why it is not run. */
export type FileRole = MigrationName | 'support' | { skipped: string; isExpected?: boolean };

/** A file that the runner takes for a migration. */
export interface Entry extends MigrationName {
  file: SourceFile;
}

export interface Evidence {
  /** 1: the names fit. 2: a manifest names the runner, or most files carry its markers. 3: nothing else would write this. */
  strength: 1 | 2 | 3;
  reason: string;
}

/**
 * How a file reaches the server.
 * - `transaction`: between the runner's own BEGIN and COMMIT.
 * - `single-query`: as one query, which PostgreSQL runs as one transaction if it holds several statements.
 * - `pipeline`: statement by statement with no sync between them, so also as one transaction.
 * - `statements`: each statement commits by itself.
 */
export type Execution = 'transaction' | 'single-query' | 'pipeline' | 'statements' | 'unknown';

/** A part of a file that is sent as one query. */
export interface Query extends Span {
  /** Set where a part differs from its file. */
  isWrapped?: boolean;
}

/** Something that makes the runner stop, or do other than the file says. */
export interface RunnerProblem {
  message: string;
  fix: string;
  /** From the project root. */
  path?: string;
  line?: number;
  /** Only some versions or settings of the runner mind. */
  isUncertain?: boolean;
}

export interface NewFile {
  /** From the migrations folder. */
  filename: string;
  content: string;
}

export interface Draft {
  name: string;
  sql: string;
  /** The reversal, for runners that have a place for one. */
  down?: string;
  /** False for SQL that cannot run in a transaction. */
  transactional?: boolean;
  /** Under a runner that always opens a transaction, drop CONCURRENTLY and warn instead of refusing. */
  mayBlock?: boolean;
}

/** All that sbt believes about one migration tool. */
export interface Runner {
  layout: LayoutName;
  /** Its name in a sentence. */
  title: string;
  detect(folder: Folder): Evidence | undefined;
  /** What differs in this project, by its manifests or its generation of files. */
  variant?(folder: Folder): Partial<Runner> | undefined;
  /** Stands for a variant that reads or sends the same file differently, in cache keys. */
  variantKey?: string;

  roleOf(filename: string): FileRole;
  compare(left: Entry, right: Entry): number;
  /** What it knows an applied migration by. */
  identity: 'version' | 'name' | 'path';
  /** Its first version, if it counts. Otherwise versions are times. */
  firstVersion?: string | ((now: Date) => string);
  /** It has no convention of its own that keeps versions apart, so they should be times. */
  wantsTimestamps?: boolean;
  /** It looks for migrations in every subfolder. */
  readsSubfolders?: boolean;
  checkFolder?(migrations: readonly Migration[], folder: Folder): RunnerProblem[];

  /** Match the comment lines that steer it, loosely enough to find them in another runner's folder. */
  markers?: { any: RegExp; down?: RegExp };
  /** What it runs of a file when it migrates forward. Lines keep their numbers. */
  forwardSql?(text: string): string;
  checkFile?(text: string): RunnerProblem[];
  /** What it would replace with a value before it sends the SQL. */
  placeholders?(sql: string, sidecar: string | undefined): Span[];
  /** The file that holds a migration's options. */
  sidecarOf?(filename: string): string;

  /** Of a file that asks for nothing else. */
  execution: Execution;
  executionOf?(sql: string, sidecar: string | undefined): Execution;
  /** How a file asks for no transaction, as the end of a sentence. */
  noTransaction?: string;
  /** All pending files share one transaction. */
  sharesTransaction?: boolean;
  /** How it cuts a file, unless `execution` says it all. */
  queries?(sql: string): Query[];

  /** The first file is the migration itself. */
  write(version: string, draft: Draft, folder: Folder, now: Date): NewFile[];
  /** What a user must know before it runs a file with no transaction. */
  noTransactionCaveat?: string;
  historyTable?: HistoryTable;
}
