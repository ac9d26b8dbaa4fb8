import { type ContentCache, hashContent, openCache } from '@sbtools/sdk';
import type { ParsedSql, Program } from '../../changes/model/index.js';
import type { Host } from '../procedural/interpreter.js';

/** Parses the SQL that only turns up while folding: that of EXECUTE, and the bodies of functions that are called. */
export type DynamicSqlParser = Pick<Host, 'readSql' | 'readBody'>;

type Read = { sql?: ParsedSql; program?: Program };

export function dynamicSqlParser(
  project: { cacheDir?: string },
  cacheName: string,
): DynamicSqlParser & { save(): void } {
  let cache: ContentCache<Read> | undefined;
  async function cached(
    key: string,
    read: (parsing: typeof import('../../changes/parse-sql.js')) => Promise<Read>,
  ): Promise<Read> {
    cache ??= openCache(project, cacheName);
    const known = cache.get(key);
    const value = known ?? (await read(await import('../../changes/parse-sql.js')));
    if (!known) cache.set(key, value);
    return value;
  }
  return {
    readSql: async (text) =>
      (await cached(hashContent(text), async ({ parseSql }) => ({ sql: await parseSql(text) }))).sql?.statements ?? [],
    readBody: async (body, language) =>
      (
        await cached(`${language} ${hashContent(body)}`, async ({ parseBody }) => ({
          program: await parseBody(body, language),
        }))
      ).program,
    save: () => cache?.save(),
  };
}
