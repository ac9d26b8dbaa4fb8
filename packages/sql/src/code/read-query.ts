import { type Ast, isStar, itemsOf, listOf, type Node, namesOf, nodeAs, orAbsent, outputName } from '../text/index.js';
import { conjunctsOf, selecting } from './build.js';
import { ExpressionReader } from './expression-reader.js';
import type { Expr, Query, Select, Source, Union, WithQuery } from './model.js';

const expressions = new ExpressionReader(queryOf);

export const exprOf = (node: Node | undefined): Expr => expressions.exprOf(node);
const exprsOf = (nodes: (Node | undefined)[] | undefined): Expr[] => expressions.exprsOf(nodes);

const conditionsOf = (...nodes: (Node | undefined)[]): Expr[] => exprsOf(nodes).flatMap(conjunctsOf);

/** Undefined for a statement that neither reads nor writes rows. */
export function queryOf(node: Node | undefined): Query | undefined {
  if (!node) return undefined;
  if ('SelectStmt' in node) return selectOf(node.SelectStmt);
  if ('CallStmt' in node) return selecting(expressions.callOf(node.CallStmt.funccall ?? {}));
  return 'ReturnStmt' in node ? selecting(exprOf(node.ReturnStmt.returnval)) : writeOf(node);
}

const aliased = (alias: Ast.Alias | undefined, name: string): Source => ({
  alias: alias?.aliasname ?? name,
  columnNames: orAbsent(namesOf(alias?.colnames)),
});

const tableSource = ({ alias, relname = '', schemaname }: Ast.RangeVar = {}): Source => ({
  ...aliased(alias, relname),
  table: relname,
  schema: schemaname,
});

/** Adds the conditions of inner joins to `where`. */
function sourcesOf(node: Node | undefined, where: Expr[]): Source[] {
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

const outputsOf = (targets: Node[] | undefined): Select['outputs'] =>
  listOf(targets, 'ResTarget').map(({ name, val }) => [
    name ?? (isStar(val) ? '*' : (outputName(val) ?? '')),
    exprOf(val),
  ]);

const withOf = (clause: Ast.WithClause | undefined): Pick<Query, 'with' | 'recursive'> => ({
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

const valuesRow = (values: Node[] | undefined): Select => ({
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
    orderBy: expressions.orderingOf(select.sortClause),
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

type WriteClauses = Pick<Ast.UpdateStmt, 'relation' | 'whereClause' | 'returningClause' | 'withClause'>;

/** INSERT, UPDATE, DELETE, MERGE or TRUNCATE. */
function writeOf(node: Node): Query | undefined {
  if ('InsertStmt' in node) return insertOf(node.InsertStmt);
  if ('UpdateStmt' in node) {
    const { fromClause, targetList } = node.UpdateStmt;
    return { ...targetOf('update', node.UpdateStmt, fromClause), sets: outputsOf(targetList) };
  }
  if ('DeleteStmt' in node) return targetOf('delete', node.DeleteStmt, node.DeleteStmt.usingClause);
  if ('MergeStmt' in node) return mergeOf(node.MergeStmt);
  if (!('TruncateStmt' in node)) return undefined;
  return { union: listOf(node.TruncateStmt.relations, 'RangeVar').map((relation) => targetOf('delete', { relation })) };
}

function targetOf(
  write: Select['write'],
  { relation, whereClause, returningClause, withClause }: WriteClauses,
  others: (Node | undefined)[] = [],
): Select {
  const where = conditionsOf(whereClause);
  const from = [tableSource(relation), ...others.flatMap((node) => sourcesOf(node, where))];
  return { write, ...withOf(withClause), from, where, outputs: outputsOf(returningClause?.exprs) };
}

const columnsOf = (targets: Node[] | undefined): string[] | undefined =>
  orAbsent(listOf(targets, 'ResTarget').map(({ name = '' }) => name));

const insertOf = (insert: Ast.InsertStmt): Select => ({
  ...targetOf('insert', insert),
  rows: queryOf(insert.selectStmt),
  columns: columnsOf(insert.cols),
  conflict: insert.onConflictClause && conflictOf(insert.onConflictClause),
});

function conflictOf({ infer, targetList, whereClause }: Ast.OnConflictClause): Select['conflict'] {
  const keys = listOf(infer?.indexElems, 'IndexElem').flatMap(({ name }) => name ?? []);
  return { columns: orAbsent(keys), sets: orAbsent(outputsOf(targetList)), where: orAbsent(conditionsOf(whereClause)) };
}

/** One write for each WHEN clause. That an earlier clause takes some of the rows is left out. */
function mergeOf(merge: Ast.MergeStmt): Query {
  const { relation, returningClause, sourceRelation, joinCondition } = merge;
  const writes = listOf(merge.mergeWhenClauses, 'MergeWhenClause').flatMap((clause): Select[] => {
    const { commandType, matchKind, condition, targetList, values } = clause;
    const clauses = { relation, returningClause };
    if (commandType === 'CMD_INSERT') {
      const where: Expr[] = conditionsOf(condition);
      const rows = { ...valuesRow(values), from: sourcesOf(sourceRelation, where), where };
      return [{ ...targetOf('insert', clauses), rows, columns: columnsOf(targetList) }];
    }
    if (commandType !== 'CMD_UPDATE' && commandType !== 'CMD_DELETE') return [];
    const verb = commandType === 'CMD_UPDATE' ? 'update' : 'delete';
    const write =
      matchKind === 'MERGE_WHEN_MATCHED'
        ? targetOf(verb, { ...clauses, whereClause: joinCondition }, [sourceRelation])
        : targetOf(verb, clauses);
    return [{ ...write, where: [...write.where, ...conditionsOf(condition)], sets: orAbsent(outputsOf(targetList)) }];
  });
  return { ...(writes.length === 1 && writes[0] ? writes[0] : { union: writes }), ...withOf(merge.withClause) };
}
