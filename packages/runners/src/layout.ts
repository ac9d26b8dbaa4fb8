import { compareText } from '@sbtools/schema';
import type { SourceFile } from '@sbtools/sdk';

export interface MigrationName {
  /** Empty for a file that has none. */
  version: string;
  name: string;
  /** Run again whenever it changes, after the versioned ones. */
  repeatable?: boolean;
}

/** `other` is no migration and is not meant to be one, like a down file. `skipped` looks like one, but the runner ignores it. */
export type FileRole = MigrationName | 'other' | { skipped: string };

export interface NewFile {
  /** From the migrations folder. */
  filename: string;
  content: string;
}

export interface Draft {
  name: string;
  sql: string;
  /** The reversal, for layouts that have a place for one. */
  down?: string;
  /** False for SQL that cannot run in a transaction. */
  transactional?: boolean;
}

/** How one migration tool names, orders and writes its files. */
export interface Layout {
  roleOf(filename: string): FileRole;
  /** By number, with its parts in turn, unless it is by text. */
  order?: 'text';
  /** The first is the migration itself. */
  write(version: string, draft: Draft, existing: readonly SourceFile[]): NewFile[];
}

export const endingInNewline = (sql: string): string => `${sql.trimEnd()}\n`;

/** Splits `0003_add_users` into its version and name. */
export function nameOf(stem: string): MigrationName {
  const [, version = '', name = stem] = /^(\d+(?:[-.]\d+)*)(?:[-_. ]+(.*))?$/s.exec(stem) ?? [];
  return { version, name: version === stem ? '' : name };
}

export function compareVersions(left: string, right: string, order?: 'text'): number {
  // Diesel writes dashes in a version and ignores them.
  if (order === 'text') return compareText(left.replaceAll('-', ''), right.replaceAll('-', ''));
  const [first = [], second = []] = [left, right].map((version) => (version.match(/\d+/g) ?? []).map(BigInt));
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const difference = (first[index] ?? 0n) - (second[index] ?? 0n);
    if (difference !== 0n) return difference > 0n ? 1 : -1;
  }
  return 0;
}
