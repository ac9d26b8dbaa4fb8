import { deserialize, serialize } from 'node:v8';
import type { History } from '@sbtools/runners';
import { borrowFileIfPresent, hashContent } from '@sbtools/sdk';
import { hasCacheFile, readCacheFile, writeCacheFile } from '@sbtools/sdk/cache-file';

/** The newest files are those that people still edit, so a checkpoint is made before them. */
const FILES_AFTER_NEW = 2;
/** With more files than this after it, a checkpoint is worth moving on. */
const MAX_FILES_AFTER = 20;

/** A point of a history: after this many migrations, which are all that `key` stands for. */
export interface Point {
  count: number;
  key: string;
}

/** The states that a fold and its observers had at one point of a history, each under a name. */
export class Checkpoints {
  constructor(private readonly history: History) {}

  /** Whether any run has stored something under the name, for this history or another. */
  has(name: string): boolean {
    return hasCacheFile(this.history.project, name);
  }

  /** What is stored under the name, if the history still begins with the same files. */
  find<State>(name: string): (Point & { state: State }) | undefined {
    const bytes = readCacheFile(this.history.project, name, '', borrowFileIfPresent);
    if (!bytes) return undefined;
    const start = bytes.indexOf('\n') + 1;
    const { count, key }: Point = JSON.parse(bytes.toString('utf8', 0, start));
    const isOnTheWay = count <= this.history.migrations.length && this.pointAfter(count).key === key;
    return isOnTheWay ? { count, key, state: deserialize(bytes.subarray(start)) } : undefined;
  }

  /** V8's own format keeps maps, sets, undefined fields and which objects are one and the same. */
  save(name: string, { count, key }: Point, state: unknown): void {
    writeCacheFile(this.history.project, name, [Buffer.from(`${JSON.stringify({ count, key })}\n`), serialize(state)]);
  }

  /** Where the checkpoint should be after this run. */
  next(current: Point | undefined): Point {
    const { length } = this.history.migrations;
    if (current && length - current.count <= MAX_FILES_AFTER) return current;
    return this.pointAfter(Math.max(0, length - FILES_AFTER_NEW));
  }

  private pointAfter(count: number): Point {
    const { project, layout, roles, migrations } = this.history;
    const files = migrations.slice(0, count).map(({ path, hash }) => `${path}\0${hash}`);
    const basis = [process.versions.v8, project.config, project.settings(), layout, roles?.path, roles?.hash, files];
    return { count, key: hashContent(JSON.stringify(basis)) };
  }
}
