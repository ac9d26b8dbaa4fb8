import { type ContentCache, hashContent, openCache, type Project } from '@sbtools/sdk';
import type { ParsedSql, Program } from '../changes/model/index.js';
import { type Migration, migrationOf, type OrderedMigrations, orderMigrations } from '../text/layouts/order.js';
import type { LateReader } from './folder.js';
import type { FoldFile } from './steps.js';

export interface HistoryFile extends FoldFile {
  migration: Migration;
  /** The migration's, without decoding the file. */
  checksum: string;
  transactional: boolean;
}

/** A project's migrations as changes, in the order that they run. */
export interface History extends Pick<OrderedMigrations, 'layout' | 'skipped'> {
  /** `supabase/roles.sql`. */
  roles?: FoldFile;
  files: HistoryFile[];
  reader: LateReader & { save(): void };
}

type CachedFile = ParsedSql & Pick<HistoryFile, 'checksum' | 'transactional'>;

const parsing = (): Promise<typeof import('../changes/parse-sql.js')> => import('../changes/parse-sql.js');

async function cached<Value>(cache: ContentCache<Value>, key: string, compute: () => Promise<Value>): Promise<Value> {
  const value = cache.get(key) ?? (await compute());
  if (cache.get(key) === undefined) cache.set(key, value);
  return value;
}

export function lateReader(project: { cacheDir?: string }): History['reader'] {
  const cache = openCache<{ sql?: ParsedSql; program?: Program }>(project, 'dynamic-sql');
  return {
    readSql: async (text) =>
      (await cached(cache, hashContent(text), async () => ({ sql: await (await parsing()).parseSql(text) }))).sql
        ?.statements ?? [],
    readBody: async (body, language) =>
      (
        await cached(cache, `${language} ${hashContent(body)}`, async () => ({
          program: await (await parsing()).parseBody(body, language),
        }))
      ).program,
    save: () => cache.save(),
  };
}

/** Reads the project's migrations, parsing only the files that the cache does not have. */
export function readHistory(project: Project, { allowMissing = false } = {}): Promise<History> {
  const sources = project.sources({ allowMissing });
  return project.memo('history', async () => {
    const { layout, migrations, skipped } = orderMigrations(sources, project.config.layout);
    const { postgresVersion } = project.settings();
    const cache = openCache<CachedFile>(project, 'changes');
    const read = async (migration: Migration): Promise<HistoryFile> => {
      const parsed = await cached(cache, `${layout} ${postgresVersion} ${migration.hash}`, async () => ({
        ...(await (await parsing()).parseSql(migration.sql, { postgresVersion })),
        checksum: migration.checksum,
        transactional: migration.transactional,
      }));
      return {
        ...parsed,
        path: migration.path,
        migration,
        get sql() {
          return migration.sql;
        },
      };
    };
    const roles = sources.roles && (await read(migrationOf(sources.roles)));
    const files: HistoryFile[] = [];
    for (const migration of migrations) files.push(await read(migration));
    cache.save();
    return { layout, skipped, roles, files, reader: lateReader(project) };
  });
}
