import { existsSync, lstatSync, readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readFileIfPresent, writeFileAtomic } from '../files.js';
import { hashContent } from '../hash.js';
import { ignoreDerivedFiles } from '../project/state-folder.js';
import { BUILD_ID } from '../version.js';

/** Keeps results between runs. Nothing here throws: what cannot be read is absent, and what cannot be written is lost. */
export interface CacheStore {
  /** What this build of sbt wrote under the name and key. */
  read(name: string, key?: string): Buffer | undefined;
  /** Replaces what is stored under the name. With `keep`, that many keys of the name are stored side by side. */
  write(name: string, parts: readonly Uint8Array[], key?: string, options?: { keep?: number }): void;
  /** A checksum that only this store can make, or undefined if it cannot vouch for anything. */
  sign(text: string): string | undefined;
}

export const noStore: CacheStore = { read: () => undefined, write: () => {}, sign: () => undefined };

export function memoryStore(): CacheStore {
  const entries = new Map<string, Map<string, Buffer>>();
  return {
    read: (name, key = '') => entries.get(name)?.get(key),
    write(name, parts, key = '', { keep = 1 } = {}) {
      const others = [...(entries.get(name) ?? [])].filter(([other]) => other !== key);
      entries.set(name, new Map([...others, [key, Buffer.concat(parts)] as const].slice(-keep)));
    },
    sign: () => undefined,
  };
}

/**
 * Files in a folder, each beginning with a checksum. The checksum covers the inode and change time of a marker file,
 * which neither git nor an archive can set. So a cache that a branch commits is never believed.
 */
export function folderStore(folder: string): CacheStore {
  let identity: string | undefined;

  function sign(...parts: (string | Uint8Array)[]): string | undefined {
    identity ??= orNothing(() => identityOf(folder));
    if (identity === undefined) return undefined;
    return hashContent([identity, BUILD_ID, ...parts].map((part) => (typeof part === 'string' ? line(part) : part)));
  }
  const pathOf = (name: string, key: string): string => join(folder, name, hashContent(key).slice(-24));

  return {
    sign,
    read(name, key = '') {
      const bytes = orNothing(() => readFileIfPresent(pathOf(name, key)));
      if (!bytes) return undefined;
      const start = bytes.indexOf('\n') + 1;
      const content = bytes.subarray(start);
      return bytes.toString('latin1', 0, start - 1) === sign(name, key, content) ? content : undefined;
    },
    write(name, parts, key = '', { keep = 1 } = {}) {
      const checksum = sign(name, key, ...parts);
      if (checksum === undefined) return;
      orNothing(() => {
        writeFileAtomic(pathOf(name, key), [line(checksum), ...parts]);
        removeOldest(pathOf(name, key), keep);
      });
    },
  };
}

const line = (text: string): Buffer => Buffer.from(`${text}\n`);

function identityOf(folder: string): string {
  const marker = join(folder, 'marker');
  if (!existsSync(marker)) {
    ignoreDerivedFiles(dirname(folder));
    writeFileAtomic(marker, 'The files in this folder are believed only while this one is untouched.\n');
  }
  const { ino, ctimeNs } = lstatSync(marker, { bigint: true });
  return `${ino} ${ctimeNs}`;
}

/** Only files named like entries are removed, since a committed link could lead to any folder. */
function removeOldest(newest: string, keep: number): void {
  const others = readdirSync(dirname(newest))
    .filter((name) => /^[0-9a-f]{24}$/.test(name))
    .map((name) => join(dirname(newest), name))
    .filter((path) => path !== newest)
    .map((path) => ({ path, time: statSync(path).mtimeMs }))
    .sort((left, right) => right.time - left.time);
  for (const { path } of others.slice(keep - 1)) rmSync(path, { force: true });
}

function orNothing<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
