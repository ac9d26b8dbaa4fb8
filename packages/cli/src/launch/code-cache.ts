import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';
import type { CacheStore } from '@sbtools/sdk/cache-store';

/** Several builds of sbt, or several Nodes, can be in use on one machine. */
const KEPT_BUILDS = 4;

export interface Bundle<Exports> {
  exports: Exports;
  /** Whether V8 had its code from the cache. */
  wasCached: boolean;
  /** Stores what V8 has compiled so far. Its flags must be as they were at loading. */
  saveCodeCache(): void;
}

/** Node 20 has no compile cache of its own. V8 runs damaged code unchecked, so the store's checksum matters. */
export function loadBundle<Exports>(path: string, store: CacheStore): Bundle<Exports> {
  // V8 would take the code for any source of the same length.
  const { ino, ctimeMs } = statSync(path);
  const key = JSON.stringify([path, ino, ctimeMs, process.execPath, process.version, process.arch]);
  // The build escapes whatever is not ASCII.
  const script = new Script(readFileSync(path, 'latin1'), { filename: path, cachedData: store.read('code', key) });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(path), path);
  return {
    exports: module.exports,
    wasCached: script.cachedDataRejected === false,
    saveCodeCache: () => store.write('code', [script.createCachedData()], key, { keep: KEPT_BUILDS }),
  };
}
