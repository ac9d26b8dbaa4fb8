import { posix } from 'node:path';
import {
  groupByTransaction,
  groupMarks,
  type MigrationOp,
  opsToSql,
  opToSql,
  sqlComment,
} from '@sbtools/migrate/operations';
import { type Draft, type NewMigration, nextMigrationFiles, orderMigrations } from '@sbtools/runners';
import type { SchemaGraph } from '@sbtools/schema';
import type { Project } from '@sbtools/sdk';
import type { GeneratedFile } from '../tools/migrate-generate.js';
import { fileNames } from './naming.js';

export interface Drafted {
  migrations: NewMigration[];
  files: GeneratedFile[];
  reversal?: GeneratedFile;
}

interface Change {
  current: SchemaGraph;
  ops: readonly MigrationOp[];
  reversal: readonly MigrationOp[];
  /** Files that come first and carry their own reversals. */
  leading?: readonly Draft[] | undefined;
}

/** A statement that waits for its lock keeps every later query waiting behind it. */
const LOCK_TIMEOUT = "SET lock_timeout = '5s';\n\n";

function locksExisting(ops: readonly MigrationOp[], { tables }: SchemaGraph, created: ReadonlySet<string>): boolean {
  const isExisting = (id: string | undefined): boolean => id !== undefined && !created.has(id);
  return ops.some(({ kind, table, sql }) => {
    if (kind === 'grant' || kind === 'revoke' || kind === 'comment') return false;
    // A new table's foreign key locks the table that it refers to.
    return (
      isExisting(table) ||
      kind === 'renameTable' ||
      (/\bREFERENCES\b/.test(sql) && (tables.length > 0 || /REFERENCES auth\./.test(sql)))
    );
  });
}

function reversalSql(
  ops: readonly MigrationOp[],
  reversal: readonly MigrationOp[],
  body: (ops: readonly MigrationOp[]) => string,
): string {
  const losses = ops.flatMap(({ objectId, irreversible }) =>
    irreversible ? [sqlComment(`${objectId}: ${irreversible}.`)] : [],
  );
  const warning = [
    '-- This restores the schema only. sbt migrate rollback restores the data that sbt kept, too.',
    ...losses,
    '',
    '',
  ];
  return `${losses.length > 0 ? warning.join('\n') : ''}${body(reversal)}`;
}

/** One file for each transaction, and one for each statement that must run alone, which is what every runner can take. */
export function draftFiles(project: Project, name: string, { current, ops, reversal, leading = [] }: Change): Drafted {
  const sources = project.sources({ allowMissing: true });
  const { runner } = orderMigrations(sources, project.config.layout);
  // Where the runner opens no transaction of its own, the files may as well be run by psql.
  const ownsTransaction = runner.execution !== 'transaction' && !project.config.runnerWrapsFiles;
  const bare = (some: readonly MigrationOp[]): string => some.map((op) => `${opToSql(op)}\n`).join('\n');
  const down = reversalSql(ops, reversal, ownsTransaction ? opsToSql : bare);
  const groups = groupByTransaction(ops);
  const names = fileNames(
    name,
    groups.map((group) => group.ops),
  );
  const bodies = groups.map((group) => {
    const created = new Set(group.ops.filter(({ kind }) => kind === 'createTable').map(({ objectId }) => objectId));
    return `${group.transactional && locksExisting(group.ops, current, created) ? LOCK_TIMEOUT : ''}${bare(group.ops)}`;
  });
  const marks = groupMarks(bodies);
  const drafts = groups.map((group, index) => ({
    name: names[index] ?? name,
    sql: `${marks[index]}${group.transactional && ownsTransaction ? `BEGIN;\n\n${bodies[index]}\nCOMMIT;\n` : bodies[index]}`,
    transactional: group.transactional,
    mayBlock: true,
    // A runner undoes the files from last to first, so the first takes back the whole change.
    down: index === 0 ? down : '-- The first file of this change holds its reversal.\n',
  }));
  const migrations = nextMigrationFiles(sources, [...leading, ...drafts], project.config.layout);
  const files = migrations.map(({ filename, path, sql }) => ({ filename, path, sql }));
  const first = migrations[leading.length];
  if (!first) return { migrations, files };
  let home = first.downFile;
  if (home === undefined) {
    // Flyway looks into subfolders, and goes by the V that its versions start with.
    home = first.filename.endsWith('/migration.sql')
      ? posix.join(posix.dirname(first.filename), 'down.sql')
      : `down/${first.filename.replace(/^V/, '')}`;
    first.files.push({ filename: home, content: down });
  }
  return { migrations, files, reversal: { filename: home, path: posix.join(sources.dir, home), sql: down } };
}
