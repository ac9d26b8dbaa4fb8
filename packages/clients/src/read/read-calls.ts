import { type CacheStore, contentCache, decodeText, type SourceFile } from '@sbtools/sdk';
import type { Calls } from '../request.js';
import { callsInFile, type FileCalls } from './calls-in-file.js';
import type { Modules } from './evaluator.js';
import { Module } from './module.js';
import { parseModule } from './parse-module.js';
import { importResolver } from './resolve-import.js';

/** A file with none of these makes no request, and is parsed only if one that does imports it. */
const MAY_CALL = /\.\s*(?:from|rpc|select|eq|in|or|order|insert|upsert)\s*[(<]|postgres_changes/;

interface Stored extends FileCalls {
  /** Each import that was followed, with the hash of the file that it led to. */
  imports: [from: string, specifier: string, hash: string | null][];
}

/** The supabase-js requests of an application. A file is read again only if it, or a file that it led to, has changed. */
export function readCalls(
  files: readonly SourceFile[],
  store: CacheStore,
  cacheName: string,
): Calls & { parsed: number } {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const resolve = importResolver([...byPath.keys()]);
  const hashAt = (from: string, specifier: string): string | null =>
    byPath.get(resolve(from, specifier) ?? '')?.hash ?? null;
  const cache = contentCache<Stored>(store, cacheName);
  const parsed = new Map<string, Module | undefined>();
  const texts = new Map(
    files.map(({ path, bytes }) => [path, decodeText(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))]),
  );

  function moduleAt(path: string): Module | undefined {
    if (!parsed.has(path)) {
      const program = parseModule(path, texts.get(path) ?? '');
      parsed.set(path, program && new Module(path, program));
    }
    return parsed.get(path);
  }

  function read({ path, hash }: SourceFile, wrappers: string[]): FileCalls {
    const key = [path, hash, ...wrappers].join(' ');
    const stored = cache.get(key);
    if (stored?.imports.every(([from, specifier, then]) => hashAt(from, specifier) === then)) return stored;
    const imports = new Map<string, Stored['imports'][number]>();
    const modules: Modules = {
      get: moduleAt,
      resolve(from, specifier) {
        imports.set(`${from} ${specifier}`, [from, specifier, hashAt(from, specifier)]);
        return resolve(from, specifier);
      },
    };
    const module = moduleAt(path);
    const calls = module
      ? callsInFile(module, modules, new Set(wrappers))
      : {
          requests: [],
          wrappers: [],
          unread: [{ at: { file: path, line: 1, column: 1 }, what: 'the file, which does not parse' }],
        };
    cache.set(key, { ...calls, imports: [...imports.values()] });
    return calls;
  }

  const results = new Map(
    files.filter(({ path }) => MAY_CALL.test(texts.get(path) ?? '')).map((file) => [file.path, read(file, [])]),
  );
  const wrappers = [...new Set([...results.values()].flatMap((each) => each.wrappers))].sort();
  for (const file of files) {
    const called = wrappers.filter((name) => texts.get(file.path)?.includes(name));
    if (called.length > 0) results.set(file.path, read(file, called));
  }
  cache.save();
  const distinct = <Item>(items: Item[]): Item[] => [
    ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
  ];
  const all = [...results.values()];
  return {
    requests: distinct(all.flatMap(({ requests }) => requests)),
    unread: distinct(all.flatMap(({ unread }) => unread)),
    parsed: parsed.size,
  };
}
