import type { Routine } from '@sbtools/schema';
import type { ContentCache } from '@sbtools/sdk';
import { hashContent } from '@sbtools/sdk/hash';
import type { Expr, Instruction, Query } from '@sbtools/sql/code';
import { exprOf, queryOf, readPlpgsql } from '@sbtools/sql/code';
import { nodeAs, type Parser } from '@sbtools/sql/text';

/** Each gives undefined for text that cannot be read. */
export interface Reader {
  expression(sql: string): Expr | undefined;
  query(sql: string): Query | undefined;
  body(routine: Routine): Instruction[] | undefined;
}

export interface ReadText {
  read?: unknown;
}

function readSqlBody({ body, standardBody }: Routine, parser: Parser): Instruction[] | undefined {
  const { tree } = parser.statements(standardBody ? `create function f() returns void ${body}` : body);
  const inner = nodeAs(tree?.[0], 'CreateFunctionStmt')?.sql_body;
  const statements =
    standardBody && inner ? (nodeAs(nodeAs(inner, 'List')?.items?.[0], 'List')?.items ?? [inner]) : tree;
  const queries = statements?.flatMap((statement) => queryOf(statement) ?? []);
  return queries?.map((query, index) =>
    index < queries.length - 1 ? { run: 'query', query } : { run: 'return', value: { query, as: 'value' } },
  );
}

const readBody = (
  routine: Routine,
  parser: Parser,
  queries: Map<string, Query | undefined>,
): Instruction[] | undefined =>
  routine.language === 'sql' ? readSqlBody(routine, parser) : readPlpgsql(routine, parser, queries);

const isReadable = ({ language }: Routine): boolean => language === 'sql' || language === 'plpgsql';

const keyOfBody = ({ language, args, returns, returnsSet, body }: Routine): string =>
  JSON.stringify([language, args, returns, returnsSet]) + body;

const hashOf = (key: string): string => hashContent(key).slice(-24);

/** Reads each text once, and not at all if the cache has it. */
export function createReader(cache: ContentCache<ReadText>, parser: Parser): Reader {
  const seen = new Map<unknown, unknown>();
  const queries = new Map<string, Query | undefined>();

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
      isReadable(routine)
        ? cached(
            routine,
            () => keyOfBody(routine),
            (loaded) => readBody(routine, loaded, queries),
          )
        : undefined,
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
