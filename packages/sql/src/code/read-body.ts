import type { Routine } from '@sbtools/schema';
import { itemsOf, nodeAs, type ParseFailure, type Parser, splitStatements } from '../text/index.js';
import type { Block, Instruction } from './model.js';
import { BlockParser } from './plpgsql/block-parser.js';
import type { ReadOptions } from './plpgsql/statement-parser.js';
import { type QueryMemo, UnexpectedToken } from './plpgsql/token-reader.js';
import { queryOf } from './read-query.js';

export type ReadBlock<Statement> =
  /** `failures` are those of the SQL inside. A block that has any does not compile. */
  | { block: Block<Statement>; failures: ParseFailure[] }
  /** Where the text stops being PL/pgSQL. */
  | { block?: undefined; offset: number };

/** The text of a DO block or of a PL/pgSQL function. */
export function readBlock<Statement>(
  body: string,
  parser: Parser,
  options: ReadOptions<Statement> = {},
): ReadBlock<Statement> {
  const reader = new BlockParser(body, parser, options);
  try {
    return { block: reader.parse(), failures: reader.failures };
  } catch (error) {
    if (error instanceof UnexpectedToken) return { offset: error.offset };
    throw error;
  }
}

/** A function's body. Undefined when any of it cannot be read, as in a language other than SQL and PL/pgSQL. */
export function readBody(
  { language, body, standardBody }: Pick<Routine, 'language' | 'body' | 'standardBody'>,
  parser: Parser,
  queries?: QueryMemo,
): Instruction[] | undefined {
  if (language === 'sql') return readSqlBody(body, Boolean(standardBody), parser);
  if (language !== 'plpgsql') return undefined;
  const read = readBlock(body, parser, { queries });
  return read.block && read.failures.length === 0 ? [read.block] : undefined;
}

/** The last query gives the result. */
function readSqlBody(body: string, isStandard: boolean, parser: Parser): Instruction[] | undefined {
  const { tree } = parser.statements(isStandard ? `create function f() returns void ${body}` : body);
  if (!tree) return undefined;
  const nodes = isStandard ? itemsOf(nodeAs(tree[0], 'CreateFunctionStmt')?.sql_body).flatMap(itemsOf) : tree;
  return nodes.map((node, index): Instruction => {
    const query = queryOf(node);
    if (!query) return { run: 'utility', sql: isStandard ? '' : (splitStatements(body)[index]?.text ?? '') };
    return index < nodes.length - 1 ? { run: 'query', query } : { run: 'return', value: { query, as: 'value' } };
  });
}
