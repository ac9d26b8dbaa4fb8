import { join } from 'node:path';
import { readFileIfPresent, writeFileAtomic } from './files.js';
import { hashContent } from './hash.js';
import { ignoreDerivedFiles } from './project/state-folder.js';
import { BUILD_ID } from './version.js';

/** The first line of every file under `.sbt/cache`. */
const sealOf = (parts: readonly Uint8Array[]): string => `${BUILD_ID} ${hashContent(parts)}\n`;

/** What was written under this name. Undefined if the file is missing or damaged, or was written by other code. */
export function readCacheFile({ cacheDir }: { cacheDir?: string }, name: string): Buffer | undefined {
  const bytes = cacheDir === undefined ? undefined : readFileIfPresent(join(cacheDir, `${name}.cache`));
  if (!bytes) return undefined;
  const start = bytes.indexOf('\n') + 1;
  const content = bytes.subarray(start);
  return bytes.toString('utf8', 0, start) === sealOf([content]) ? content : undefined;
}

/** Without `cacheDir` nothing is stored. */
export function writeCacheFile({ cacheDir }: { cacheDir?: string }, name: string, parts: readonly Uint8Array[]): void {
  if (cacheDir === undefined) return;
  ignoreDerivedFiles(join(cacheDir, '..'));
  writeFileAtomic(join(cacheDir, `${name}.cache`), [Buffer.from(sealOf(parts)), ...parts]);
}
