// What the server and the dashboard say to each other. The browser loads this file, so it imports only types.
import type { SourceLocation } from '@sbtools/schema';
import type { Finding, LayoutName, Settings } from '@sbtools/sdk';

/** A caller that accepts this type gets one `RunEvent` on each line. */
export const EVENT_STREAM = 'application/x-ndjson';

export type RunEvent =
  | { type: 'progress' | 'note' | 'warn'; message: string }
  | { type: 'output'; chunk: string }
  /** The last event: the status and body that the request would otherwise have got. */
  | { type: 'result'; status: number; body: unknown };

export interface ErrorBody {
  status: 'error';
  error: { code: string; message: string; hint: string; location?: SourceLocation };
}

export interface ProjectInfo {
  name: string;
  version: string;
  /** From the project root. */
  migrationsDir: string;
  hasMigrationsFolder: boolean;
  hasDeclaredSchema: boolean;
  /** Whether the baseline records which migrations have shipped. */
  hasAcceptedHistory: boolean;
  /** Absent while there are no migrations to tell it by. */
  layout?: LayoutName;
  settings: Settings;
  environment?: { name: string; protected: boolean; requireChangeTicket: boolean; hasFleet: boolean };
  target: { label: string; database: string; embedded: boolean; remote: boolean };
  /** Whether a server is named, or something has been applied to the embedded database. */
  hasDatabase: boolean;
}

/** Each value differs once its files have been written to. */
export interface Revision {
  /** Migrations, declared schemas and settings. */
  files: string;
  /** The intent graph and adoption. */
  intent: string;
  /** The access proof. */
  proof: string;
  /** What is written when sbt changes the database. */
  database: string;
}

export interface MigrationEntry {
  id: string;
  /** From the migrations folder. */
  filename: string;
  /** From the project root, as findings give it. */
  path: string;
  version: string;
  name: string;
  /** It looks like a migration, but the project's runner ignores it. */
  isSkipped: boolean;
}

export interface MigrationText {
  /** With Unix line endings; saving restores the file's own. */
  sql: string;
  /** Of the file's bytes. A save names the hash that it replaces. */
  hash: string;
  /** Why the studio cannot save it, whether or not it is applied. */
  readOnly?: string;
}

/** They replace the text from `start` to the cursor. */
export interface DraftCompletions {
  start: number;
  items: { label: string; insert: string; kind: string; detail: string }[];
}

export interface DraftCheck {
  findings: Finding[];
}
