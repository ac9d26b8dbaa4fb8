import { join } from 'node:path';
import { readFileIfPresent, writeFileAtomic } from './files.js';
import { hashContent } from './hash.js';
import { ignoreDerivedFiles } from './project/state-folder.js';
import { BUILD_ID } from './version.js';

// A cache file is a seal, then a line for each entry: its key and its value as JSON, with a tab between them. So an
// entry is parsed only when it is asked for, and saved again without being turned back into text.

/** Results by the content hash of what they were made from. Values are plain data and must not be changed. */
export interface ContentCache<Value> {
  get(key: string): Value | undefined;
  set(key: string, value: Value): void;
  /** Stores the entries that this run used, if any is new. */
  save(): void;
}

const [TAB, NEWLINE] = [9, 10];

/** A cache that is damaged, or was written by other code, opens empty. Without `cacheDir` nothing is stored. */
export function openCache<Value>(project: { cacheDir?: string }, name: string): ContentCache<Value> {
  const { cacheDir } = project;
  const path = cacheDir && join(cacheDir, `${name}.cache`);
  const lines = path ? readLines(path) : new Map<string, Buffer>();
  const used = new Map<string, Value>();
  let hasNewEntries = false;
  return {
    get(key) {
      const line = used.has(key) ? undefined : lines.get(key);
      if (line) used.set(key, JSON.parse(line.toString('utf8', line.indexOf(TAB) + 1)));
      return used.get(key);
    },
    set(key, value) {
      used.set(key, value);
      lines.delete(key);
      hasNewEntries = true;
    },
    save() {
      if (!path || !hasNewEntries) return;
      const body = Buffer.concat([...used].map(([key, value]) => lines.get(key) ?? lineOf(key, value)));
      ignoreDerivedFiles(join(cacheDir, '..'));
      writeFileAtomic(path, Buffer.concat([Buffer.from(`${sealOf(body)}\n`), body]));
      hasNewEntries = false;
    },
  };
}

const sealOf = (body: Uint8Array): string => `${BUILD_ID} ${hashContent(body)}`;

const lineOf = (key: string, value: unknown): Buffer =>
  Buffer.from(value === undefined ? '' : `${JSON.stringify(key)}\t${JSON.stringify(value)}\n`);

function readLines(path: string): Map<string, Buffer> {
  const bytes = readFileIfPresent(path) ?? Buffer.alloc(0);
  const lines = new Map<string, Buffer>();
  let start = bytes.indexOf(NEWLINE) + 1;
  if (bytes.toString('utf8', 0, start) !== `${sealOf(bytes.subarray(start))}\n`) return lines;
  for (let end = bytes.indexOf(NEWLINE, start); end >= 0; end = bytes.indexOf(NEWLINE, start)) {
    const line = bytes.subarray(start, end + 1);
    lines.set(JSON.parse(line.toString('utf8', 0, line.indexOf(TAB))), line);
    start = end + 1;
  }
  return lines;
}
