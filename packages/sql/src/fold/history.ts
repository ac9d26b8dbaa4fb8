import { type ContentCache, findSecrets, maskSecrets, openCache, type Project, type SecretMatch } from '@sbtools/sdk';
import type { ParsedSql } from '../changes/model/index.js';
import { type Migration, migrationOf, type OrderedMigrations, orderMigrations } from '../text/layouts/order.js';
import type { FoldFile } from './steps.js';

export interface HistoryFile extends FoldFile {
  migration: Migration;
  /** The migration's, without decoding the file. */
  checksum: string;
  /** Where its text holds something key-shaped. The changes have those masked. */
  secrets: SecretMatch[];
}

/** A project's migrations, in the order that they run. */
export interface History extends OrderedMigrations {
  project: Project;
  /** `supabase/roles.sql`. */
  roles?: Migration;
}

export function readHistory(project: Project, { allowMissing = false } = {}): History {
  const sources = project.sources({ allowMissing });
  return project.memo('history', () => ({
    ...orderMigrations(sources, project.config.layout),
    project,
    roles: sources.roles && migrationOf(sources.roles),
  }));
}

type CachedFile = ParsedSql & Pick<HistoryFile, 'checksum' | 'secrets'>;

/** Gives migrations as changes, parsing only those that its cache does not have. */
export class FileReader {
  private cache: ContentCache<CachedFile> | undefined;

  constructor(
    private readonly history: History,
    private readonly cacheName: string,
  ) {}

  async read(migration: Migration): Promise<HistoryFile> {
    const { project, layout } = this.history;
    const { postgresVersion } = project.settings();
    const key = `${layout} ${postgresVersion} ${migration.hash}`;
    this.cache ??= openCache(project, this.cacheName);
    let parsed = this.cache.get(key);
    if (!parsed) {
      const { parseSql } = await import('../changes/parse-sql.js');
      const { sql, checksum } = migration;
      const secrets = findSecrets(sql);
      parsed = { ...(await parseSql(maskSecrets(sql, secrets), { postgresVersion })), checksum, secrets };
      this.cache.set(key, parsed);
    }
    return {
      ...parsed,
      path: migration.path,
      migration,
      get sql() {
        return migration.sql;
      },
    };
  }

  save(): void {
    this.cache?.save();
  }
}
