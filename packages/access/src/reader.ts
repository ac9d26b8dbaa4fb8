import type { Routine } from '@sbtools/schema';
import type { ContentCache } from '@sbtools/sdk';
import { hashContent } from '@sbtools/sdk/hash';
import type { Expr, Instruction, Query } from '@sbtools/sql/code';
import { exprOf, type QueryMemo, queryOf, readBody } from '@sbtools/sql/code';
import type { Parser } from '@sbtools/sql/text';

/** Each gives undefined for text that cannot be read. */
export interface Reader {
  expression(sql: string): Expr | undefined;
  query(sql: string): Query | undefined;
  body(routine: Routine): Instruction[] | undefined;
}

export interface ReadText {
  read?: unknown;
}

const hashOf = (key: string): string => hashContent(key).slice(-24);

/** Reads each text once, and not at all if the cache has it. */
export function createReader(cache: ContentCache<ReadText>, parser: Parser): Reader {
  const seen = new Map<unknown, unknown>();
  const queries: QueryMemo = new Map();

  function cached<Read>(identity: unknown, key: () => string, read: (parser: Parser) => Read): Read {
    if (seen.has(identity)) return seen.get(identity) as Read;
    const hash = hashOf(key());
    let entry = cache.get(hash);
    if (!entry) {
      entry = { read: withinStack(() => read(parser)) };
      cache.set(hash, entry);
    }
    seen.set(identity, entry.read);
    return entry.read as Read;
  }

  return {
    expression: (sql) =>
      cached(
        sql,
        () => `expression ${sql}`,
        (loaded) => {
          const { tree } = loaded.expression(sql);
          return tree && exprOf(tree);
        },
      ),
    query: (sql) =>
      cached(
        `query ${sql}`,
        () => `query ${sql}`,
        (loaded) => queryOf(loaded.statement(sql).tree),
      ),
    body: (routine) =>
      cached(
        routine,
        () => `body ${routine.language} ${routine.standardBody} ${routine.body}`,
        (loaded) => readBody(routine, loaded, queries),
      ),
  };
}

/** The deepest tree that is evaluated. */
const MAX_DEPTH = 400;

function withinStack<Read>(read: () => Read): Read | undefined {
  try {
    const result = read();
    return isDeeperThan(result, MAX_DEPTH) ? undefined : result;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (depth < 0) return true;
  if (Array.isArray(value)) return value.some((item) => isDeeperThan(item, depth - 1));
  for (const key in value) if (isDeeperThan(value[key as keyof typeof value], depth - 1)) return true;
  return false;
}
