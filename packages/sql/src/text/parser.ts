import { messageOf } from '@sbtools/sdk/errors';
import type { Node, TypeName } from 'libpg-query';
import { tokenize } from './lexer.js';
import { offsetOfCodePoint } from './positions.js';

/** The longest statement that gets a tree. A tree takes about a hundred times the memory of its text. */
export const MAX_STATEMENT_LENGTH = 2_000_000;

export interface ParseFailure {
  message: string;
  /** In the string that was given. */
  offset: number;
  /** It may be valid, but is longer or deeper than sbt reads. */
  isOverLimit?: boolean;
}

export type Parsed<Tree> = { tree: Tree; error?: undefined } | { tree?: undefined; error: ParseFailure };

/** PostgreSQL's own parser. Nothing here throws. Trees leave out fields that are zero or false, and `location` counts bytes. */
export interface Parser {
  statements(sql: string): Parsed<Node[]>;
  /** Exactly one statement. */
  statement(sql: string): Parsed<Node>;
  /** Exactly one expression, which cannot close a parenthesis put round it. Its `location`s are `EXPRESSION_PREFIX` too high. */
  expression(sql: string): Parsed<Node>;
  /** Exactly one type name. */
  type(sql: string): Parsed<TypeName>;
  /** A whole DO or CREATE FUNCTION statement, as the tree of its `PLpgSQL_function`. */
  plpgsql(sql: string): Parsed<Record<string, unknown>>;
}

export const EXPRESSION_PREFIX = 'select (';

type Library = typeof import('libpg-query');

let library: Promise<Library> | undefined;

export const isParserLoaded = (): boolean => library !== undefined;

/** Loads the WebAssembly on first use. Call it again for each file, in case deeply nested input has broken the last instance. */
export async function loadParser(): Promise<Parser> {
  library ??= import('libpg-query');
  const loaded = await library;
  await loaded.loadModule();
  return parserOn(loaded);
}

const failure = (message: string, offset = 0): { error: ParseFailure } => ({ error: { message, offset } });

function parserOn({ parseSync, parsePlPgSQLSync, hasSqlDetails }: Library): Parser {
  function attempt<Tree>(sql: string, parse: () => Tree): Parsed<Tree> {
    if (sql.length > MAX_STATEMENT_LENGTH) {
      const message = `the statement is longer than ${MAX_STATEMENT_LENGTH.toLocaleString('en-US')} characters`;
      return { error: { message, offset: 0, isOverLimit: true } };
    }
    try {
      return { tree: parse() };
    } catch (error) {
      const isTrap = error instanceof RangeError || (error instanceof Error && error.name === 'RuntimeError');
      if (isTrap || /memory exhausted|stack depth|not initialized/.test(messageOf(error))) {
        return { error: { message: 'the statement is nested too deeply', offset: 0, isOverLimit: true } };
      }
      const position = hasSqlDetails(error) ? (error.sqlDetails?.cursorPosition ?? 0) : 0;
      // The message quotes the offending token, which can be the rest of the file.
      return failure(messageOf(error).split('\n')[0]?.slice(0, 160) ?? '', offsetOfCodePoint(sql, position));
    }
  }

  const statements = (sql: string): Parsed<Node[]> =>
    attempt(sql, () =>
      sql.trim() === ''
        ? []
        : (parseSync(sql).stmts ?? []).map(({ stmt }) => stmt).filter((node) => node !== undefined),
    );

  function statement(sql: string): Parsed<Node> {
    const { tree, error } = statements(sql);
    if (error) return { error };
    return tree.length === 1 && tree[0] ? { tree: tree[0] } : failure('expected exactly one statement');
  }

  function fragment(prefix: string, sql: string, suffix: string): Parsed<Node> {
    const stray = offsetOfEscape(sql);
    if (stray !== undefined) return failure(`syntax error at or near "${sql[stray]}"`, stray);
    const { tree, error } = statement(`${prefix}${sql}\n${suffix}`);
    if (error) return { error: { ...error, offset: Math.min(Math.max(0, error.offset - prefix.length), sql.length) } };
    const [target] = 'SelectStmt' in tree ? (tree.SelectStmt.targetList ?? []) : [];
    const value = target && 'ResTarget' in target ? target.ResTarget.val : undefined;
    return value ? { tree: value } : failure('expected an expression');
  }

  return {
    statements,
    statement,
    expression: (sql) => fragment(EXPRESSION_PREFIX, sql, ')'),
    type(sql) {
      const { tree, error } = fragment('select cast(null as ', sql, ')');
      if (error) return { error };
      const typeName = 'TypeCast' in tree ? tree.TypeCast.typeName : undefined;
      return typeName ? { tree: typeName } : failure('expected a type');
    },
    plpgsql: (sql) =>
      attempt(sql, () => {
        const result = parsePlPgSQLSync(sql) as { plpgsql_funcs?: { PLpgSQL_function?: Record<string, unknown> }[] };
        return result.plpgsql_funcs?.[0]?.PLpgSQL_function ?? {};
      }),
  };
}

/** The first semicolon, or comma or closing parenthesis outside the fragment's own brackets. */
function offsetOfEscape(sql: string): number | undefined {
  let depth = 0;
  for (const { kind, start } of tokenize(sql)) {
    if (kind !== 'symbol') continue;
    const symbol = sql[start];
    if (symbol === '(' || symbol === '[') depth++;
    if (symbol === ')' || symbol === ']') depth--;
    if (symbol === ';' || depth < 0 || (symbol === ',' && depth === 0 && !/^\s*(select|with|values)\b/i.test(sql)))
      return start;
  }
  return undefined;
}
