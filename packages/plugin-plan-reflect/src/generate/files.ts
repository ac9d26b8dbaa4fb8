import { posix } from 'node:path';
import { groupByTransaction, type MigrationOp, opsToSql, opToSql, sqlComment } from '@sbtools/migrate/operations';
import { type NewMigration, nextMigrationFiles, orderMigrations } from '@sbtools/runners';
import type { Project } from '@sbtools/sdk';
import type { GeneratedFile } from '../tools/migrate-generate.js';
import { stepName } from './naming.js';

export interface Drafted {
  migrations: NewMigration[];
  files: GeneratedFile[];
  reversal?: GeneratedFile;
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
export function draftFiles(
  project: Project,
  name: string,
  ops: readonly MigrationOp[],
  reversal: readonly MigrationOp[],
): Drafted {
  const sources = project.sources({ allowMissing: true });
  const { runner } = orderMigrations(sources, project.config.layout);
  // Where the runner opens no transaction of its own, the files may as well be run by psql.
  const ownsTransaction = runner.execution !== 'transaction' && !project.config.runnerWrapsFiles;
  const bare = (some: readonly MigrationOp[]): string => some.map((op) => `${opToSql(op)}\n`).join('\n');
  const down = reversalSql(ops, reversal, ownsTransaction ? opsToSql : bare);
  const groups = groupByTransaction(ops);
  const drafts = groups.map((group, index) => ({
    name: index === 0 ? name : `${name.slice(0, 60)} ${stepName(group.ops)}`,
    sql: group.transactional && ownsTransaction ? `BEGIN;\n\n${bare(group.ops)}\nCOMMIT;\n` : bare(group.ops),
    transactional: group.transactional,
    mayBlock: true,
    // A runner undoes the files from last to first, so the first takes back the whole change.
    down: index === 0 ? down : '-- The first file of this change holds its reversal.\n',
  }));
  const migrations = nextMigrationFiles(sources, drafts, project.config.layout);
  const files = migrations.map(({ filename, path, sql }) => ({ filename, path, sql }));
  const [first] = migrations;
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
