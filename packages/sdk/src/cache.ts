import { join } from 'node:path';
import { readFileIfPresent, writeFileAtomic } from './files.js';
import { hashContent } from './hash.js';
import { ignoreDerivedFiles } from './project/state-folder.js';
import { BUILD_ID } from './version.js';

/** Results by the content hash of what they were made from. Values are plain data and must not be changed. */
export interface ContentCache<Value> {
  get(key: string): Value | undefined;
  set(key: string, value: Value): void;
  /** Stores the entries that this run used, if any is new. */
  save(): void;
}

/** A cache that is damaged, or was written by other code, opens empty. Without `cacheDir` nothing is stored. */
export function openCache<Value>(project: { cacheDir?: string }, name: string): ContentCache<Value> {
  const { cacheDir } = project;
  const path = cacheDir && join(cacheDir, `${name}.cache`);
  const stored = new Map<string, Value>(path ? readEntries(path) : []);
  const used = new Map<string, Value>();
  let hasNewEntries = false;
  return {
    get(key) {
      const value = used.get(key) ?? stored.get(key);
      if (value !== undefined) used.set(key, value);
      return value;
    },
    set(key, value) {
      used.set(key, value);
      hasNewEntries = true;
    },
    save() {
      if (!path || !hasNewEntries) return;
      const body = Buffer.from(JSON.stringify([...used]));
      ignoreDerivedFiles(join(cacheDir, '..'));
      writeFileAtomic(path, Buffer.concat([Buffer.from(`${sealOf(body)}\n`), body]));
      hasNewEntries = false;
    },
  };
}

const sealOf = (body: Uint8Array): string => `${BUILD_ID} ${hashContent(body)}`;

function readEntries<Value>(path: string): [string, Value][] {
  const bytes = readFileIfPresent(path) ?? Buffer.alloc(0);
  const headerEnd = bytes.indexOf('\n');
  const body = bytes.subarray(headerEnd + 1);
  return bytes.toString('utf8', 0, headerEnd) === sealOf(body) ? JSON.parse(body.toString()) : [];
}
