import { type Ast, isStar, itemsOf, listOf, type Node, namesOf, nodeAs, orAbsent, outputName } from '../text/index.js';
import type { Expr, Query, Select, Source, Union, WithQuery } from './model.js';
import { callOf, conjunctsOf, exprOf, exprsOf, orderingOf } from './read-expression.js';
import { writeOf } from './read-write.js';

export const conditionsOf = (...nodes: (Node | undefined)[]): Expr[] => exprsOf(nodes).flatMap(conjunctsOf);

/** A query of one value and no table. */
export const selecting = (value: Expr, name = ''): Select => ({ from: [], where: [], outputs: [[name, value]] });

/** Undefined for a statement that neither reads nor writes rows. */
export function queryOf(node: Node | undefined): Query | undefined {
  if (!node) return undefined;
  if ('SelectStmt' in node) return selectOf(node.SelectStmt);
  if ('CallStmt' in node) return selecting(callOf(node.CallStmt.funccall ?? {}));
  return 'ReturnStmt' in node ? selecting(exprOf(node.ReturnStmt.returnval)) : writeOf(node);
}

const aliased = (alias: Ast.Alias | undefined, name: string): Source => ({
  alias: alias?.aliasname ?? name,
  columnNames: orAbsent(namesOf(alias?.colnames)),
});

export const tableSource = ({ alias, relname = '', schemaname }: Ast.RangeVar = {}): Source => ({
  ...aliased(alias, relname),
  table: relname,
  schema: schemaname,
});

/** Adds the conditions of inner joins to `where`. */
export function sourcesOf(node: Node | undefined, where: Expr[]): Source[] {
  if (!node) return [];
  if ('RangeVar' in node) return [tableSource(node.RangeVar)];
  if ('JoinExpr' in node) return joinOf(node.JoinExpr, where);
  if ('RangeTableSample' in node) return sourcesOf(node.RangeTableSample.relation, where);
  if ('RangeSubselect' in node)
    return [{ ...aliased(node.RangeSubselect.alias, ''), query: queryOf(node.RangeSubselect.subquery) }];
  if (!('RangeFunction' in node)) {
    const { alias } = nodeAs(node, 'JsonTable') ?? nodeAs(node, 'RangeTableFunc') ?? {};
    return [{ ...aliased(alias, ''), call: exprOf(node) }];
  }
  const { alias, functions = [], ordinality } = node.RangeFunction;
  const calls = functions.map((each) => itemsOf(each)[0]);
  const call = calls.length > 1 ? { op: 'other', args: exprsOf(calls), construct: 'rows from' } : exprOf(calls[0]);
  return [{ ...aliased(alias, outputName(calls[0]) ?? ''), call, ordinality }];
}

const OUTER_JOINS: Readonly<Record<string, Source['outerJoin']>> = {
  JOIN_LEFT: 'left',
  JOIN_RIGHT: 'right',
  JOIN_FULL: 'full',
};

function joinOf({ larg, rarg, quals, jointype, usingClause, isNatural }: Ast.JoinExpr, where: Expr[]): Source[] {
  const outerJoin = OUTER_JOINS[jointype ?? ''];
  const on = outerJoin ? [] : where;
  const side = (part: Node | undefined, isNullable: boolean): Source[] =>
    isNullable ? sourcesOf(part, on).map((source) => ({ ...source, optional: true })) : sourcesOf(part, where);
  const sources = [...side(larg, outerJoin === 'right'), ...side(rarg, outerJoin === 'left')];
  on.push(...conditionsOf(quals));
  const last = sources.at(-1) ?? { alias: '' };
  if (outerJoin) Object.assign(last, { outerJoin, on: [...(last.on ?? []), ...on] });
  if (!usingClause && !isNatural) return sources;
  last.using = namesOf(usingClause);
  return sources.map((source) => ({ ...source, joined: true }));
}

export const outputsOf = (targets: Node[] | undefined): Select['outputs'] =>
  listOf(targets, 'ResTarget').map(({ name, val }) => [
    name ?? (isStar(val) ? '*' : (outputName(val) ?? '')),
    exprOf(val),
  ]);

export const withOf = (clause: Ast.WithClause | undefined): Pick<Query, 'with' | 'recursive'> => ({
  with: orAbsent(
    listOf(clause?.ctes, 'CommonTableExpr').map(({ ctename = '', ctequery, aliascolnames }): WithQuery => {
      const query = queryOf(ctequery) ?? { union: [] };
      return aliascolnames ? [ctename, query, namesOf(aliascolnames)] : [ctename, query];
    }),
  ),
  recursive: clause?.recursive,
});

const AGGREGATE = /^(count|sum|avg|min|max|bool_or|bool_and|every|\w+_agg)$/;

/** Whether an expression calls an aggregate outside its subqueries. */
export const callsAggregate = (expr: Expr): boolean =>
  ('call' in expr && AGGREGATE.test(expr.call) && !expr.over) || ('args' in expr && expr.args.some(callsAggregate));

export const valuesRow = (values: Node[] | undefined): Select => ({
  from: [],
  where: [],
  outputs: exprsOf(values).map((value, index) => [`column${index + 1}`, value]),
});

function setOperationOf({ op, all, larg = {}, rarg = {} }: Ast.SelectStmt): Union {
  const [left, right, distinct] = [selectOf(larg), selectOf(rarg), !all || undefined];
  if (op === 'SETOP_UNION') return { union: [left, right], distinct };
  return op === 'SETOP_EXCEPT'
    ? { union: [left], except: right, distinct }
    : { union: [left], intersect: right, distinct };
}

function selectOf(select: Ast.SelectStmt): Query {
  const clauses = {
    ...withOf(select.withClause),
    orderBy: orderingOf(select.sortClause),
    limit: select.limitCount && exprOf(select.limitCount),
    offset: select.limitOffset && exprOf(select.limitOffset),
  };
  if (select.larg) return { ...setOperationOf(select), ...clauses };
  if (select.valuesLists) {
    const rows = select.valuesLists.map((row) => valuesRow(itemsOf(row)));
    return { ...(rows.length === 1 && rows[0] ? rows[0] : { union: rows }), ...clauses };
  }
  const where: Expr[] = [];
  const from = (select.fromClause ?? []).flatMap((node) => sourcesOf(node, where));
  where.push(...conditionsOf(select.whereClause, select.havingClause));
  const outputs = outputsOf(select.targetList);
  const aggregates = !select.groupClause && outputs.some(([, value]) => callsAggregate(value));
  const reshapes = aggregates || Boolean(select.groupClause ?? select.distinctClause ?? clauses.limit ?? clauses.with);
  // A plain DISTINCT is a list of one empty node.
  const distinctOn = orAbsent(exprsOf(select.distinctClause?.filter((node) => Object.keys(node).length > 0)));
  return {
    ...clauses,
    from,
    where,
    outputs,
    groupBy: orAbsent(exprsOf(select.groupClause)),
    distinct: (select.distinctClause && !distinctOn) || undefined,
    distinctOn,
    aggregates: aggregates || undefined,
    reshapes: reshapes || undefined,
  };
}
