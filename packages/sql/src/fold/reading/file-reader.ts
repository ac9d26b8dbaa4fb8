import { type ContentCache, openCache } from '@sbtools/sdk';
import type { Migration } from '../../text/layouts/order.js';
import type { History, HistoryFile } from '../history.js';
import type { ParsedFile } from './parse-file.js';

/** The cache that the last first run left unsaved, in case this process folds another revision. */
let unsaved: { cacheDir?: string; name: string; cache: ContentCache<ParsedFile> } | undefined;

/** Gives migrations as changes, parsing only those that its cache does not have. */
export class FileReader {
  private cache: ContentCache<ParsedFile> | undefined;

  constructor(
    private readonly history: History,
    private readonly cacheName: string,
  ) {}

  async read(migration: Migration): Promise<HistoryFile> {
    const { project, layout } = this.history;
    const { postgresVersion } = project.settings();
    const key = `${layout} ${postgresVersion} ${migration.hash}`;
    this.cache ??= this.open();
    let parsed = this.cache.get(key);
    if (!parsed) {
      parsed = await (await import('./parse-file.js')).parseFile(migration, postgresVersion);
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

  /** In place of `save`, for files that may never be read again. */
  setAside(): void {
    if (this.cache) unsaved = { cacheDir: this.history.project.cacheDir, name: this.cacheName, cache: this.cache };
  }

  private open(): ContentCache<ParsedFile> {
    const { project } = this.history;
    const { cacheDir, name, cache } = unsaved ?? {};
    if (!cache || cacheDir !== project.cacheDir || name !== this.cacheName) return openCache(project, this.cacheName);
    unsaved = undefined;
    return cache;
  }
}
