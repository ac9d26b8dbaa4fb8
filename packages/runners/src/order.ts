import type { LayoutName, MigrationSources, SourceFile } from '@sbtools/sdk';
import { SbtError } from '@sbtools/sdk/errors';
import { hashContent } from '@sbtools/sdk/hash';
import { decodeSql } from '@sbtools/sql/text';
import { detectLayout, LAYOUT_BY_NAME } from './detect.js';
import { readJournal } from './drizzle.js';
import { forwardSql, isTransactional, withoutPlaceholders } from './forward-sql.js';
import { compareVersions, type FileRole, type MigrationName, nameOf } from './layout.js';

export interface Migration extends MigrationName {
  /** Its file's or folder's name without the ending: `20260101120000_orders`. */
  id: string;
  /** From the project root. */
  path: string;
  /** From the migrations folder. */
  filename: string;
  /** Of the file's bytes, for caching. */
  hash: string;
  /** The forward SQL, with its line numbers. Decoded on first use, which throws an SbtError if the file is not text. */
  readonly sql: string;
  /** Of the forward SQL, whatever its encoding and line endings. */
  readonly checksum: string;
  /** False when a comment tells the runner not to wrap it. */
  readonly transactional: boolean;
  /** Flyway would fill in placeholders, so `sql` can be read but not run. */
  readonly hasPlaceholders: boolean;
}

export interface OrderedMigrations {
  layout: LayoutName;
  /** In the order that the runner runs them. */
  migrations: Migration[];
  /** Files that look like migrations and that the runner ignores. */
  skipped: (Migration & { reason: string })[];
}

export function orderMigrations(sources: MigrationSources, chosen?: LayoutName): OrderedMigrations {
  const layout = chosen ?? detectLayout(sources);
  const { roleOf, order } = LAYOUT_BY_NAME[layout];
  const journal = layout === 'drizzle' ? readJournal(sources.files) : undefined;
  const places = journal && new Map(journal.entries.map(({ tag }, index) => [`${tag}.sql`, index]));
  const result: OrderedMigrations = { layout, migrations: [], skipped: [] };

  for (const file of sources.files) {
    let role: FileRole = roleOf(file.name);
    if (role === 'other') continue;
    if (places && !places.has(file.name)) role = { skipped: 'meta/_journal.json does not list it' };
    if (!('skipped' in role)) result.migrations.push(migrationOf(file, role, layout));
    else
      result.skipped.push(Object.assign(migrationOf(file, nameOf(idOf(file.name)), layout), { reason: role.skipped }));
  }
  if (result.migrations.length + result.skipped.length === 0) refuseUnread(sources, layout);

  // The files arrive sorted by name, and the sort is stable.
  result.migrations.sort((left, right) => {
    if (places) return (places.get(left.filename) ?? 0) - (places.get(right.filename) ?? 0);
    if (layout === 'prisma') return 0;
    const unversionedLast = Number(left.version === '') - Number(right.version === '');
    return unversionedLast || compareVersions(left.version, right.version, order);
  });
  return result;
}

/** Orders two versions as the layout's runner does. */
export const compareMigrationVersions = (layout: LayoutName, left: string, right: string): number =>
  compareVersions(left, right, LAYOUT_BY_NAME[layout].order);

/** SQL that no layout accounts for must not pass as an empty history. */
function refuseUnread({ dir, files }: MigrationSources, layout: LayoutName): void {
  const unread = files.find(({ name }) => /\.sql$/i.test(name) && !/down\.sql$/i.test(name));
  if (!unread) return;
  throw new SbtError(
    'UNKNOWN_LAYOUT',
    `${dir} holds SQL, such as ${unread.name}, but no migration of the ${layout} layout`,
    {
      hint: 'Point --migrations at the folder that holds the migrations themselves, or set "layout" in .sbt/config.json.',
    },
  );
}

const idOf = (filename: string): string =>
  filename.replace(/\/(migration|up)\.sql$|(\.up)?\.sql$/i, '').replace(/^.*\//s, '');

/** A file as a migration, also one that is in no folder, such as `roles.sql`. */
export function migrationOf(
  file: SourceFile,
  name: MigrationName = nameOf(idOf(file.name)),
  layout?: LayoutName,
): Migration {
  let forward: string | undefined;
  let sql: string | undefined;
  const written = (): string => {
    forward ??= forwardSql(decodeAt(file));
    return forward;
  };
  const readable = (): string => {
    sql ??= layout === 'flyway' ? withoutPlaceholders(written()) : written();
    return sql;
  };
  return {
    ...name,
    id: idOf(file.name),
    path: file.path,
    filename: file.name,
    hash: file.hash,
    get sql() {
      return readable();
    },
    get checksum() {
      return hashContent(written().replaceAll('\r\n', '\n').trimEnd());
    },
    get transactional() {
      return isTransactional(written());
    },
    get hasPlaceholders() {
      return readable() !== written();
    },
  };
}

function decodeAt(file: SourceFile): string {
  try {
    return decodeSql(file.bytes).text;
  } catch (error) {
    if (!(error instanceof SbtError)) throw error;
    throw new SbtError(error.code, error.message, { hint: error.hint, location: { file: file.path, line: 1 } });
  }
}
