import type { History, HistoryFile, Migration } from '@sbtools/runners';
import { type ContentCache, openCache } from '@sbtools/sdk';
import { isWorthSharing, secondThread, WORTH_A_THREAD } from '@sbtools/sdk/threads/job';
import type { ParsedFile, ParsedText, ParseInput } from '@sbtools/sql/fold';
import { parseHere, shareParsing } from '@sbtools/sql/fold';

/** The cache that the last first run left unsaved, in case this process folds another revision. */
let unsaved: { cacheDir?: string; name: string; cache: ContentCache<ParsedFile> } | undefined;

/** Gives migrations as changes, parsing only those that its cache does not have. */
export class FileReader {
  private cache: ContentCache<ParsedFile> | undefined;
  private underWay?: Map<string, () => Promise<ParsedText>>;

  constructor(
    private readonly history: History,
    private readonly cacheName: string,
  ) {}

  /** Names the migrations that will be read, so that a second thread can share in parsing them. */
  async expect(migrations: readonly Migration[]): Promise<void> {
    const thread = secondThread();
    if (!thread || migrations.length === 0) return;
    this.cache ??= this.open();
    const inputs = new Map<string, ParseInput>();
    for (const migration of migrations) {
      const key = this.keyOf(migration);
      if (!this.cache.get(key) && isWorthSharing(migration.sql.length)) inputs.set(key, this.inputOf(migration));
    }
    const length = [...inputs.values()].reduce((sum, { sql }) => sum + sql.length, 0);
    if (length >= WORTH_A_THREAD) this.underWay = await shareParsing(thread, inputs);
  }

  async read(migration: Migration): Promise<HistoryFile> {
    const key = this.keyOf(migration);
    this.cache ??= this.open();
    let parsed = this.cache.get(key);
    if (!parsed) {
      const text = await (this.underWay?.get(key)?.() ?? parseHere(this.inputOf(migration)));
      parsed = { ...text, checksum: migration.checksum };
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

  private keyOf({ hash }: Migration): string {
    const { project, layout } = this.history;
    return `${layout} ${project.settings().postgresVersion} ${hash}`;
  }

  private inputOf({ sql }: Migration): ParseInput {
    return { sql, postgresVersion: this.history.project.settings().postgresVersion };
  }

  private open(): ContentCache<ParsedFile> {
    const { project } = this.history;
    const { cacheDir, name, cache } = unsaved ?? {};
    if (!cache || cacheDir !== project.cacheDir || name !== this.cacheName) return openCache(project, this.cacheName);
    unsaved = undefined;
    return cache;
  }
}
