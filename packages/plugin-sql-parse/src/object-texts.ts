import type { HistoryResult } from '@sbtools/analyzer';
import { rememberJson } from '@sbtools/sdk/artifacts/known-json';
import { readCacheFile, writeCacheFile } from '@sbtools/sdk/cache-file';
import { redacted } from './redact.js';

const CACHE = 'objects';

/** The first line of the cache. The JSON of the objects follows it, in this order. */
type Contents = [key: string, length: number][];

/**
 * Redacts the graph's objects and turns them into JSON. A new migration leaves most as they were at the fold's
 * checkpoint, so those that held no secret then are taken from a cache.
 */
export class ObjectTexts {
  private readonly stored: Map<string, Buffer> | undefined;
  private readonly made = new Map<string, Buffer>();

  constructor(
    private readonly project: { cacheDir?: string },
    private readonly checkpoint: HistoryResult['checkpoint'],
  ) {
    const bytes = readCacheFile(project, CACHE, checkpoint.key);
    this.stored = bytes && textsIn(bytes);
  }

  /** `list` tells apart the kinds of object, whose ids may be alike. */
  finish<Item extends { id: string }>(list: string, items: readonly Item[]): Item[] {
    return items.map((item) => {
      const key = `${list} ${item.id}`;
      const isUnchanged = !this.checkpoint.changedIds.has(item.id);
      const stored = isUnchanged ? this.stored?.get(key) : undefined;
      const finished = stored ? item : redacted(item);
      const json = stored ?? Buffer.from(JSON.stringify(finished));
      if (!this.stored && isUnchanged && finished === item) this.made.set(key, json);
      rememberJson(finished, json);
      return finished;
    });
  }

  save(): void {
    if (this.made.size === 0) return;
    const contents: Contents = [...this.made].map(([key, { length }]) => [key, length]);
    const bytes = Buffer.concat([Buffer.from(`${JSON.stringify(contents)}\n`), ...this.made.values()]);
    writeCacheFile(this.project, CACHE, [bytes], this.checkpoint.key);
  }
}

function textsIn(bytes: Buffer): Map<string, Buffer> {
  const texts = new Map<string, Buffer>();
  let start = bytes.indexOf('\n') + 1;
  const contents: Contents = JSON.parse(bytes.toString('utf8', 0, start));
  for (const [key, length] of contents) {
    texts.set(key, bytes.subarray(start, start + length));
    start += length;
  }
  return texts;
}
