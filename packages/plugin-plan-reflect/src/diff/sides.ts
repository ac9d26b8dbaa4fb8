import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type SqlSource, sqlFilesAt } from '@sbtools/migrate/desired';
import { deserializeSchemaGraph, findSnapshot, withHistory } from '@sbtools/migrate/ledger';
import { resolveTarget, withTarget } from '@sbtools/postgres';
import { orderMigrations } from '@sbtools/runners';
import type { SchemaGraph } from '@sbtools/schema';
import {
  hashFiles,
  isFolder,
  type MigrationSources,
  projectPath,
  readSqlFolder,
  redactSecrets,
  SbtError,
  type ToolContext,
} from '@sbtools/sdk';

export type DiffSide = { url: string } | { snapshot: string } | { source: SqlSource; files: MigrationSources };

/** A folder is a history when its files are versioned. Otherwise they declare a schema, in any order. */
function folderSource(files: MigrationSources, isProjectHistory: boolean, ctx: ToolContext): SqlSource {
  const declared = files.files.filter(({ name }) => /\.sql$/i.test(name));
  if (isProjectHistory) return { migrations: orderMigrations(files, ctx.config.layout).migrations };
  if (!declared.some(({ name }) => /^V?\d{4}|^V\d.*__|\bup\.sql$/.test(name))) return { declared };
  return { migrations: orderMigrations(files).migrations };
}

export function parseSide(flag: string, text: string, ctx: ToolContext): DiffSide {
  if (/^[a-z][a-z0-9+.-]+:\/\//i.test(text)) return { url: text };
  if (text.startsWith('snapshot:')) return { snapshot: text.slice('snapshot:'.length) };
  const path = resolve(ctx.cwd, text);
  if (!existsSync(path)) {
    throw new SbtError(
      'NO_SUCH_SIDE',
      `${flag} ${redactSecrets(text)} is neither a database URL nor an existing file or folder`,
      {
        hint: 'Give a postgresql:// URL, an SQL file, a folder of migrations or declared SQL, or snapshot:<migration id>.',
      },
    );
  }
  const found = isFolder(path) ? readSqlFolder(ctx.projectRoot, path) : sqlFilesAt(ctx.projectRoot, ctx.cwd, text);
  const files = { dir: projectPath(ctx.projectRoot, path), files: found, hash: hashFiles(found) };
  return { files, source: isFolder(path) ? folderSource(files, path === ctx.migrationsDir, ctx) : { declared: found } };
}

/** With no server, the ledger is in the persistent embedded database, which only a writer opens. */
export const readSnapshot = (id: string, ctx: ToolContext): Promise<SchemaGraph> =>
  withTarget(ctx, { readOnly: resolveTarget(ctx).kind !== 'embedded' }, async (adapter) => {
    const snapshot = await withHistory(
      adapter,
      {
        name: ctx.config.apply?.project,
        files: orderMigrations(ctx.sources({ allowMissing: true }), ctx.config.layout).migrations,
      },
      () => findSnapshot(adapter, id),
    );
    if (snapshot) return deserializeSchemaGraph(snapshot.serialized);
    throw new SbtError('NO_SUCH_SNAPSHOT', `${adapter.label} has no snapshot of the migration "${id}"`, {
      hint: 'Only migrations that sbt applied have one. sbt migrate history lists their ids.',
    });
  });
