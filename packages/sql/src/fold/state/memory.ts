import type { SourceLocation } from '@sbtools/schema';
import type { OpaqueBlock, Problem } from '../steps.js';
import type { PendingNote } from './notes.js';
import { emptyContents, type StoreContents } from './store.js';

/** The tables in which runners keep their records. They are there before the first migration. */
const RUNNER_TABLES = `schema_migrations _prisma_migrations __drizzle_migrations __diesel_schema_migrations
  _sqlx_migrations flyway_schema_history goose_db_version gorp_migrations pgmigrations`.split(/\s+/);

/** All that a fold carries from one file into the next. A checkpoint is a copy of it, so it holds no functions. */
export interface FoldMemory {
  contents: StoreContents;
  /** By the old id, each at its mark in the store. */
  renames: Map<string, { mark: number; to: string }[]>;
  /** The tags of the event triggers that run after DDL, by the id of their entry among the other objects. */
  eventTriggers: Map<string, string[] | undefined>;

  problems: Problem[];
  /** The first report of each object that has never existed. */
  neverSeen: Map<string, Problem>;
  /** Files with a statement that is sure to fail. A runner undoes them, so a later file may repeat their work. */
  failingFiles: Set<string>;

  opaqueBlocks: Map<string, OpaqueBlock>;
  uncertainIds: Set<string>;
  /** What SQL that was not read may have created. */
  unreadNames: Set<string>;
  /** LIKE patterns for the names that such SQL builds as it runs, each with the kind of object. */
  unreadPatterns: { noun: string; pattern: string }[];
  /** The tables that such SQL creates, by name. */
  unreadTables: Map<string, SourceLocation>;
  /** Some SQL is built wholly at run time, and may have done anything. */
  hasUnknownSql: boolean;
  /** The history uses a table that it never creates, so it is not the whole story. */
  hasOutsideObjects: boolean;

  /** The file before ran with Supabase's exposure of new tables, though config has it off. */
  isAutoExposing: boolean;
  /** The kinds of object for which the history grants default privileges. */
  grantedByDefault: Set<string>;

  notes: PendingNote[];
  /** The roles that a GRANT has named, by the statement that made the object. */
  granted: Map<object | undefined, Set<string>>;
}

export const emptyMemory = (): FoldMemory => ({
  contents: emptyContents(),
  renames: new Map(),
  eventTriggers: new Map(),
  problems: [],
  neverSeen: new Map(),
  failingFiles: new Set(),
  opaqueBlocks: new Map(),
  uncertainIds: new Set(),
  unreadNames: new Set(RUNNER_TABLES),
  unreadPatterns: [],
  unreadTables: new Map(),
  hasUnknownSql: false,
  hasOutsideObjects: false,
  isAutoExposing: false,
  grantedByDefault: new Set(),
  notes: [],
  granted: new Map(),
});
