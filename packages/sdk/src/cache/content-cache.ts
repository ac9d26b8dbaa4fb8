import type { CacheStore } from './cache-store.js';

// A cache file has a line for each entry: its key and its value as JSON, with a tab between them. So an entry is
// parsed only when it is asked for, and saved again without being turned back into text.

/** Results by the content hash of what they were made from. Values are plain data and must not be changed. */
export interface ContentCache<Value> {
  get(key: string): Value | undefined;
  set(key: string, value: Value): void;
  /** Stores the entries that this run used, if any is new. */
  save(options?: { keepUnused?: boolean }): void;
}

const [TAB, NEWLINE] = [9, 10];

export function contentCache<Value>(store: CacheStore, name: string): ContentCache<Value> {
  const lines = linesOf(store.read(name) ?? Buffer.alloc(0));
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
    save({ keepUnused = false } = {}) {
      if (!hasNewEntries) return;
      const keys = keepUnused ? new Set([...lines.keys(), ...used.keys()]) : used.keys();
      store.write(
        name,
        [...keys].map((key) => lines.get(key) ?? lineOf(key, used.get(key))),
      );
      hasNewEntries = false;
    },
  };
}

const lineOf = (key: string, value: unknown): Buffer =>
  Buffer.from(value === undefined ? '' : `${JSON.stringify(key)}\t${JSON.stringify(value)}\n`);

function linesOf(bytes: Buffer): Map<string, Buffer> {
  const lines = new Map<string, Buffer>();
  let start = 0;
  for (let end = bytes.indexOf(NEWLINE, start); end >= 0; end = bytes.indexOf(NEWLINE, start)) {
    const line = bytes.subarray(start, end + 1);
    lines.set(JSON.parse(line.toString('utf8', 0, line.indexOf(TAB))), line);
    start = end + 1;
  }
  return lines;
}
