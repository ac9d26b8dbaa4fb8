import { parseTypeName } from '@sbtools/schema';
import {
  type Call,
  type Constant,
  type Expr,
  exprOf,
  normalizeCondition,
  type Query,
  queryOf,
  readBody,
  type Select,
  type Source,
} from '@sbtools/sql/code';
import { loadParser } from '@sbtools/sql/text';
import { isSameLiteral, UNCOMPARED } from './literals.js';

// When a server prints SQL back it adds casts, parentheses, schemas and aliases, and expands IN, BETWEEN and `*`.
// Each comparison here takes what was written first, and what was printed second.

/** Compares SQL as a migration has it with SQL as a server prints it. Absent on both sides is the same. */
export type SameSql = (written: string | undefined, printed: string | undefined) => boolean;

export interface SqlComparer {
  expression: SameSql;
  query: SameSql;
  /** A function's BEGIN ATOMIC or RETURN body. */
  body: SameSql;
}

type Same<Item> = (written: Item, printed: Item) => boolean;

const sameIfPresent = <Item>(written: Item | undefined, printed: Item | undefined, same: Same<Item>): boolean =>
  written === undefined || printed === undefined ? written === printed : same(written, printed);

const sameList = <Item>(written: Item[] = [], printed: Item[] = [], same: Same<Item>): boolean =>
  written.length === printed.length && written.every((item, index) => sameIfPresent(item, printed[index], same));

/** The server moves the constants of an IN list to its front, so AND and OR are compared in any order. */
function sameSet(written: Expr[], printed: Expr[]): boolean {
  const unmatched = [...printed];
  const isMatched = (item: Expr): boolean => {
    const index = unmatched.findIndex((each) => sameExpr(item, each));
    return index >= 0 && unmatched.splice(index, 1).length > 0;
  };
  return written.length === printed.length && written.every(isMatched);
}

function typeOf({ value, casts: [cast] = [] }: Constant & Expr): string | undefined {
  if (typeof value !== 'string') return typeof value === 'boolean' ? 'bool' : 'numeric';
  if (cast === undefined) return undefined;
  const { name, isArray, fields, modifiers } = parseTypeName(cast);
  // INTERVAL '1' DAY keeps its unit outside the constant.
  return name === 'interval' && (fields || modifiers.length > 0) ? UNCOMPARED : `${name}${isArray ? '[]' : ''}`;
}

function sameConstant(written: Constant & Expr, printed: Constant & Expr): boolean {
  if (written.value === null || printed.value === null) return written.value === printed.value;
  const textOf = ({ text, value }: Constant): string => text ?? String(value);
  return [printed, written].some((each) => isSameLiteral(textOf(written), textOf(printed), typeOf(each)));
}

function samePath(written: string[], printed: string[]): boolean {
  // A whole row is printed as t.*, and a second use of t is called t_1.
  const tables = [written, printed].map((path) => path.at(-2)?.replace(/(_\d+)+$/, ''));
  return (
    printed.at(-1) === '*' ||
    (written.at(-1) === printed.at(-1) && (tables.includes(undefined) || tables[0] === tables[1]))
  );
}

function sameCall(written: Call & Expr, printed: Call & Expr): boolean {
  const argumentsOf = ({ args, variadic }: Call): Expr[] =>
    args.flatMap((each, index) =>
      variadic && index === args.length - 1 && 'op' in each && each.op === 'array' ? each.args : each,
    );
  // CURRENT_DATE and its like are now() with a cast.
  const nameOf = ({ call, casts }: Call & Expr): string =>
    call === 'now' && casts?.[0] === 'date' ? 'current_date' : call;
  return (
    nameOf(written) === nameOf(printed) &&
    written.distinct === printed.distinct &&
    sameList(argumentsOf(written), argumentsOf(printed), sameExpr) &&
    sameList(written.orderBy, printed.orderBy, (left, right) => sameExpr(left.by, right.by)) &&
    sameIfPresent(written.filter, printed.filter, sameExpr) &&
    sameList(written.over, printed.over, sameExpr)
  );
}

function sameExpr(asWritten: Expr, asPrinted: Expr): boolean {
  const [written, printed] = [normalizeCondition(asWritten), normalizeCondition(asPrinted)];
  if ('value' in written) return 'value' in printed && sameConstant(written, printed);
  if ('path' in written) return 'path' in printed && samePath(written.path, printed.path);
  if ('call' in written) return 'call' in printed && sameCall(written, printed);
  if ('query' in written)
    return 'query' in printed && written.as === printed.as && sameQuery(written.query, printed.query);
  if (!('op' in printed) || (['op', 'quantifier', 'construct'] as const).some((key) => written[key] !== printed[key]))
    return false;
  if (written.op === 'and' || written.op === 'or') return sameSet(written.args, printed.args);
  return written.op === 'row'
    ? sameColumns(written.args, printed.args)
    : sameList(written.args, printed.args, sameExpr);
}

const sameConditions: Same<Expr[] | undefined> = (written = [], printed = []) =>
  sameExpr({ op: 'and', args: written }, { op: 'and', args: printed });

const isColumn = (expr: Expr | undefined): boolean =>
  expr !== undefined && ('path' in expr || ('op' in expr && expr.construct === 'field'));

function isStar(expr: Expr): boolean {
  const field = 'op' in expr && expr.construct === 'field' ? expr.args[1] : undefined;
  return 'path' in expr ? expr.path.at(-1) === '*' : field !== undefined && 'value' in field && field.value === '*';
}

/** A written `*` stands for the columns that the server has listed in its place. */
function sameColumns(written: Expr[], printed: Expr[]): boolean {
  const afterColumns = (start: number): number[] =>
    isColumn(printed[start]) ? [start, ...afterColumns(start + 1)] : [start];
  let positions = [0];
  for (const item of written) {
    positions = isStar(item)
      ? [...new Set(positions.flatMap(afterColumns))]
      : positions.filter((at) => sameIfPresent(item, printed[at], sameExpr)).map((at) => at + 1);
  }
  return positions.includes(printed.length);
}

const sameSource: Same<Source> = (written, printed) =>
  written.table === printed.table &&
  written.outerJoin === printed.outerJoin &&
  sameIfPresent(written.query, printed.query, sameQuery) &&
  sameIfPresent(written.call, printed.call, sameExpr) &&
  sameConditions(written.on, printed.on);

function sameSelect(written: Select, printed: Select): boolean {
  const valuesOf = (list: Select['outputs'] = []): Expr[] => list.map(([, value]) => value);
  return (
    written.write === printed.write &&
    sameList(written.from, printed.from, sameSource) &&
    sameConditions(written.where, printed.where) &&
    sameColumns(valuesOf(written.outputs), valuesOf(printed.outputs)) &&
    sameList(valuesOf(written.sets), valuesOf(printed.sets), sameExpr) &&
    sameIfPresent(written.rows, printed.rows, sameQuery)
  );
}

/** The server rewrites the positions and aliases in ORDER BY, GROUP BY and DISTINCT ON, so those are not compared. */
function sameQuery(written: Query, printed: Query): boolean {
  const isSameBody =
    'union' in written
      ? 'union' in printed &&
        sameList(written.union, printed.union, sameQuery) &&
        sameIfPresent(written.except, printed.except, sameQuery) &&
        sameIfPresent(written.intersect, printed.intersect, sameQuery)
      : 'from' in printed && sameSelect(written, printed);
  return (
    isSameBody &&
    written.distinct === printed.distinct &&
    sameList(written.with, printed.with, (left, right) => sameQuery(left[1], right[1])) &&
    sameIfPresent(written.limit, printed.limit, sameExpr) &&
    sameIfPresent(written.offset, printed.offset, sameExpr)
  );
}

/** What does not parse is not called different. */
export async function loadComparer(): Promise<SqlComparer> {
  const parser = await loadParser();
  const comparing =
    <Code>(read: (sql: string) => Code | undefined, same: Same<Code>): SameSql =>
    (written, printed) => {
      if (written === printed || written === undefined || printed === undefined) return written === printed;
      const [left, right] = [read(written), read(printed)];
      return left === undefined || right === undefined || same(left, right);
    };
  const expression = (sql: string): Expr | undefined => {
    const { tree } = parser.expression(sql);
    return tree && exprOf(tree);
  };
  const statements = (body: string): Expr[] | undefined =>
    readBody({ language: 'sql', body, standardBody: true }, parser)?.flatMap((each): Expr | Expr[] =>
      each.run === 'query' ? { query: each.query, as: 'value' } : (each.run === 'return' && each.value) || [],
    );
  return {
    expression: comparing(expression, sameExpr),
    query: comparing((sql) => queryOf(parser.statement(sql).tree), sameQuery),
    body: comparing(statements, (written, printed) => sameList(written, printed, sameExpr)),
  };
}
