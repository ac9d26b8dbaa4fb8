import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readFileIfPresent, readStartIfPresent, writeFileAtomic } from './files.js';
import { hashContent } from './hash.js';
import { ignoreDerivedFiles } from './project/state-folder.js';
import { BUILD_ID } from './version.js';

/** Every file under `.sbt/cache` begins with this, then the hash of its content and a line break. */
const labelOf = (key: string): string => `${BUILD_ID} ${hashContent(key)} `;

export const hasCacheFile = ({ cacheDir }: { cacheDir?: string }, name: string): boolean =>
  cacheDir !== undefined && existsSync(join(cacheDir, `${name}.cache`));

/** Whether this build wrote the file. */
export const hasOwnCacheFile = ({ cacheDir }: { cacheDir: string }, name: string): boolean =>
  readStartIfPresent(join(cacheDir, `${name}.cache`), BUILD_ID.length)?.toString() === BUILD_ID;

/** What was written under this name and key. Undefined if the file is missing or damaged, or was written by other code. */
export function readCacheFile(
  { cacheDir }: { cacheDir?: string },
  name: string,
  key = '',
  read = readFileIfPresent,
): Buffer | undefined {
  if (cacheDir === undefined) return undefined;
  const [path, label] = [join(cacheDir, `${name}.cache`), labelOf(key)];
  const bytes = readStartIfPresent(path, label.length)?.toString() === label && read(path);
  if (!bytes) return undefined;
  const start = bytes.indexOf('\n') + 1;
  const content = bytes.subarray(start);
  return bytes.toString('utf8', 0, start) === `${label}${hashContent(content)}\n` ? content : undefined;
}

/** Without `cacheDir` nothing is stored. */
export function writeCacheFile(
  { cacheDir }: { cacheDir?: string },
  name: string,
  parts: readonly Uint8Array[],
  key = '',
): void {
  if (cacheDir === undefined) return;
  ignoreDerivedFiles(join(cacheDir, '..'));
  writeFileAtomic(join(cacheDir, `${name}.cache`), [Buffer.from(`${labelOf(key)}${hashContent(parts)}\n`), ...parts]);
}
