import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { Script } from 'node:vm';
import { type CacheStore, folderStore } from '@sbtools/sdk/cache-store';
import { hashContent } from '@sbtools/sdk/hash';

/** Several builds of sbt, or several Nodes, can be in use on one machine. */
const KEPT_BUILDS = 4;

export interface Bundle<Exports> {
  exports: Exports;
  /** Whether V8 had its code from the cache. */
  wasCached: boolean;
  /** Stores what V8 has compiled so far. Its flags must be as they were at loading. */
  saveCodeCache(): void;
}

/** It holds code, so it is in the user's own cache folder, outside every project and outside `node_modules`. */
export function codeCacheStore(): CacheStore {
  const chosen = process.env.XDG_CACHE_HOME ?? process.env.LOCALAPPDATA ?? '';
  return folderStore(join(isAbsolute(chosen) ? chosen : join(homedir(), '.cache'), 'sbtools', 'cache'));
}

/** Node 20 has no compile cache of its own. V8 runs damaged code unchecked, so the store's checksum matters. */
export function loadBundle<Exports>(path: string, store: CacheStore): Bundle<Exports> {
  const source = readFileSync(path);
  const key = JSON.stringify([hashContent(source), process.execPath, process.version, process.arch]);
  // The build escapes whatever is not ASCII.
  const script = new Script(source.toString('latin1'), { filename: path, cachedData: store.read('code', key) });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(path), path);
  return {
    exports: module.exports,
    wasCached: script.cachedDataRejected === false,
    saveCodeCache: () => store.write('code', [script.createCachedData()], key, { keep: KEPT_BUILDS }),
  };
}
