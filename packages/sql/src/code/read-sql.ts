import { type Ast, type Node, namesOf, nodeAs } from '../text/index.js';
import type { Expr, Query, Select, Source } from './model.js';

const op = (name: string, ...args: Expr[]): Expr => ({ op: name, args });
const notIf = (isNegated: boolean, expr: Expr): Expr => (isNegated ? op('not', expr) : expr);
const itemsOf = (node: Node | undefined): Node[] => nodeAs(node, 'List')?.items ?? (node ? [node] : []);
const exprsOf = (nodes: (Node | undefined)[] = []): Expr[] => nodes.filter((node) => node !== undefined).map(exprOf);

const conjunctsOf = (expr: Expr): Expr[] =>
  'op' in expr && expr.op === 'and' ? expr.args.flatMap(conjunctsOf) : [expr];
const conditionsOf = (...nodes: (Node | undefined)[]): Expr[] => exprsOf(nodes).flatMap(conjunctsOf);

function constantOf({ sval, ival, fval, boolval }: Ast.A_Const): Expr {
  if (sval) return { value: sval.sval ?? '' };
  if (boolval) return { value: boolval.boolval ?? false };
  return { value: ival ? (ival.ival ?? 0) : fval ? Number(fval.fval) : null };
}

/** Casts are left out: they change no one's access. */
export function exprOf(node: Node | undefined): Expr {
  if (!node) return op('other');
  if ('A_Const' in node) return constantOf(node.A_Const);
  if ('ColumnRef' in node)
    return { path: (node.ColumnRef.fields ?? []).map((field) => nodeAs(field, 'String')?.sval ?? '*') };
  if ('ParamRef' in node) return { path: [`$${node.ParamRef.number}`] };
  if ('TypeCast' in node) return exprOf(node.TypeCast.arg);
  if ('A_Expr' in node) return operationOf(node.A_Expr);
  if ('FuncCall' in node) return callOf(node.FuncCall);
  if ('SubLink' in node) return subqueryOf(node.SubLink);
  if ('BoolExpr' in node)
    return { op: (node.BoolExpr.boolop ?? '').replace('_EXPR', '').toLowerCase(), args: exprsOf(node.BoolExpr.args) };
  if ('NullTest' in node)
    return notIf(node.NullTest.nulltesttype === 'IS_NOT_NULL', op('is null', exprOf(node.NullTest.arg)));
  if ('BooleanTest' in node) {
    const [, not, value = ''] = /^IS_(NOT_)?(.*)/.exec(node.BooleanTest.booltesttype ?? '') ?? [];
    const subject = exprOf(node.BooleanTest.arg);
    return notIf(
      not !== undefined,
      value === 'UNKNOWN'
        ? op('is null', subject)
        : op('coalesce', notIf(value === 'FALSE', subject), { value: false }),
    );
  }
  if ('CoalesceExpr' in node) return { op: 'coalesce', args: exprsOf(node.CoalesceExpr.args) };
  if ('A_ArrayExpr' in node) return { op: 'array', args: exprsOf(node.A_ArrayExpr.elements) };
  if ('RowExpr' in node) return { op: 'row', args: exprsOf(node.RowExpr.args) };
  if ('MinMaxExpr' in node) return { op: 'other', args: exprsOf(node.MinMaxExpr.args) };
  if ('NamedArgExpr' in node) return exprOf(node.NamedArgExpr.arg);
  if ('CollateClause' in node) return exprOf(node.CollateClause.arg);
  if ('CaseExpr' in node) return caseOf(node.CaseExpr);
  if ('A_Indirection' in node) {
    const keys = (node.A_Indirection.indirection ?? []).map((step) => exprOf(nodeAs(step, 'A_Indices')?.uidx));
    return keys.reduce((subject, key) => op('->', subject, key), exprOf(node.A_Indirection.arg));
  }
  const name = nodeAs(node, 'SQLValueFunction')?.op ?? '';
  return /USER|ROLE/.test(name)
    ? { call: name.includes('SESSION') ? 'session_user' : 'current_user', args: [] }
    : op('other');
}

function operationOf({ kind, name, lexpr, rexpr }: Ast.A_Expr): Expr {
  const operator = namesOf(name).at(-1) ?? '';
  const [left = op('other')] = exprsOf([lexpr]);
  const right = exprsOf(itemsOf(rexpr));
  if (kind === 'AEXPR_IN') return notIf(operator !== '=', op('any', left, { op: 'array', args: right }));
  if (kind === 'AEXPR_OP_ANY' && operator === '=') return op('any', left, ...right);
  if (kind === 'AEXPR_OP_ALL' && operator === '<>') return op('not', op('any', left, ...right));
  if (kind === 'AEXPR_DISTINCT' || kind === 'AEXPR_NOT_DISTINCT')
    return notIf(kind === 'AEXPR_DISTINCT', op('is same', left, ...right));
  if (kind === 'AEXPR_NULLIF') return op('nullif', left, ...right);
  return operator === '<>' ? op('not', op('=', left, ...right)) : op(operator, left, ...right);
}

function callOf({ funcname, args = [] }: Ast.FuncCall): Expr {
  const [call = '', schema] = namesOf(funcname).reverse();
  const names = args.map((argument) => nodeAs(argument, 'NamedArgExpr')?.name ?? null);
  return {
    call,
    schema: schema === 'pg_catalog' ? undefined : schema,
    args: exprsOf(args),
    names: names.some(Boolean) ? names : undefined,
  };
}

function caseOf({ arg, args = [], defresult }: Ast.CaseExpr): Expr {
  const pairs = args.flatMap((each) => {
    const { expr, result } = nodeAs(each, 'CaseWhen') ?? {};
    return [arg ? op('=', exprOf(arg), exprOf(expr)) : exprOf(expr), exprOf(result)];
  });
  return op('case', ...pairs, defresult ? exprOf(defresult) : { value: null });
}

function subqueryOf({ subLinkType, subselect, testexpr }: Ast.SubLink): Expr {
  const query = queryOf(subselect) ?? { union: [] };
  if (subLinkType === 'EXISTS_SUBLINK') return { query, as: 'exists' };
  if (subLinkType === 'EXPR_SUBLINK') return { query, as: 'value' };
  if (subLinkType === 'ARRAY_SUBLINK') return { query, as: 'array' };
  return notIf(subLinkType === 'ALL_SUBLINK', op('any', exprOf(testexpr), { query, as: 'array' }));
}

const tableSource = ({ alias, relname = '', schemaname }: Ast.RangeVar = {}): Source => ({
  alias: alias?.aliasname ?? relname,
  table: relname,
  schema: schemaname,
});

/** Adds the conditions of inner joins to `where`. */
function sourcesOf(node: Node | undefined, where: Expr[]): Source[] {
  if (!node) return [];
  if ('RangeVar' in node) return [tableSource(node.RangeVar)];
  if ('RangeSubselect' in node)
    return [{ alias: node.RangeSubselect.alias?.aliasname ?? '', query: queryOf(node.RangeSubselect.subquery) }];
  if ('RangeFunction' in node) {
    const call = exprOf(itemsOf(node.RangeFunction.functions?.[0])[0]);
    return [{ alias: node.RangeFunction.alias?.aliasname ?? ('call' in call ? call.call : ''), call }];
  }
  const { larg, rarg, quals, jointype, usingClause, isNatural } = nodeAs(node, 'JoinExpr') ?? {};
  const side = (part: Node | undefined, isKept: boolean): Source[] =>
    sourcesOf(part, isKept ? where : []).map((source) => (isKept ? source : { ...source, optional: true }));
  if (jointype === 'JOIN_INNER') where.push(...conditionsOf(quals));
  const sources = [...side(larg, jointype !== 'JOIN_RIGHT'), ...side(rarg, jointype !== 'JOIN_LEFT')];
  return usingClause || isNatural ? sources.map((source) => ({ ...source, joined: true })) : sources;
}

function outputsOf(targets: Node[] = []): Select['outputs'] {
  return targets.map((target) => {
    const { name, val } = nodeAs(target, 'ResTarget') ?? {};
    const value = exprOf(val);
    return [name ?? ('path' in value ? (value.path.at(-1) ?? '') : 'call' in value ? value.call : ''), value];
  });
}

function withOf(clause: Ast.WithClause | undefined): Select['with'] {
  return clause?.ctes?.map((cte) => {
    const { ctename = '', ctequery } = nodeAs(cte, 'CommonTableExpr') ?? {};
    return [ctename, queryOf(ctequery) ?? { union: [] }];
  });
}

const AGGREGATE = /^(count|sum|avg|min|max|bool_or|bool_and|every|\w+_agg)$/;

const callsAggregate = (expr: Expr): boolean =>
  ('call' in expr && AGGREGATE.test(expr.call)) || ('args' in expr && expr.args.some(callsAggregate));

function selectOf(select: Ast.SelectStmt): Query {
  if (select.larg && select.rarg) {
    // INTERSECT and EXCEPT give no row that their left side does not.
    const sides = select.op === 'SETOP_UNION' ? [select.larg, select.rarg] : [select.larg];
    return { union: sides.map(selectOf), with: withOf(select.withClause) };
  }
  const where = conditionsOf(select.whereClause, select.havingClause);
  const from = (select.fromClause ?? []).flatMap((node) => sourcesOf(node, where));
  const outputs: Select['outputs'] = select.valuesLists
    ? exprsOf(itemsOf(select.valuesLists[0])).map((value) => ['', value])
    : outputsOf(select.targetList);
  const aggregates = !select.groupClause && outputs.some(([, value]) => callsAggregate(value));
  const reshapes =
    aggregates || Boolean(select.groupClause ?? select.distinctClause ?? select.limitCount ?? select.withClause);
  return {
    with: withOf(select.withClause),
    from,
    where,
    outputs,
    aggregates: aggregates || undefined,
    reshapes: reshapes || undefined,
  };
}

type WriteClauses = Pick<Ast.UpdateStmt, 'relation' | 'whereClause' | 'returningClause' | 'withClause'>;

function writeOf(
  write: Select['write'],
  { relation, whereClause, returningClause, withClause }: WriteClauses,
  others: Node[] = [],
): Select {
  const where = conditionsOf(whereClause);
  const from = [tableSource(relation), ...others.flatMap((node) => sourcesOf(node, where))];
  return { write, with: withOf(withClause), from, where, outputs: outputsOf(returningClause?.exprs) };
}

function insertOf(insert: Ast.InsertStmt): Select {
  const rows = queryOf(insert.selectStmt);
  const columns = insert.cols?.map((column) => nodeAs(column, 'ResTarget')?.name ?? '');
  const select = { ...writeOf('insert', insert), rows, columns };
  const update = rows && columns && conflictOf(insert, rows, columns);
  return update ? { ...select, with: [...(select.with ?? []), ['', update]] } : select;
}

/** ON CONFLICT DO UPDATE, as an update of the rows that have the new row's key. */
function conflictOf(
  { relation, onConflictClause }: Ast.InsertStmt,
  rows: Query,
  columns: string[],
): Select | undefined {
  const { action, infer, targetList, whereClause } = onConflictClause ?? {};
  const keys = infer?.indexElems?.map((key) => nodeAs(key, 'IndexElem')?.name ?? '');
  if (action !== 'ONCONFLICT_UPDATE' || 'union' in rows || !keys?.every((key) => columns.includes(key)))
    return undefined;
  const target = tableSource(relation);
  const outputs = rows.outputs.map(([, value], index): [string, Expr] => [columns[index] ?? '', value]);
  const sameKey = keys.map((key) => op('=', { path: [target.alias, key] }, { path: ['excluded', key] }));
  return {
    write: 'update',
    from: [target, { alias: 'excluded', query: { ...rows, outputs } }],
    where: [...sameKey, ...conditionsOf(whereClause)],
    outputs: [],
    sets: outputsOf(targetList),
  };
}

/** Undefined for a statement that neither reads nor writes rows. */
export function queryOf(node: Node | undefined): Query | undefined {
  if (!node) return undefined;
  if ('SelectStmt' in node) return selectOf(node.SelectStmt);
  if ('InsertStmt' in node) return insertOf(node.InsertStmt);
  if ('UpdateStmt' in node)
    return {
      ...writeOf('update', node.UpdateStmt, node.UpdateStmt.fromClause),
      sets: outputsOf(node.UpdateStmt.targetList),
    };
  if ('DeleteStmt' in node) return writeOf('delete', node.DeleteStmt, node.DeleteStmt.usingClause);
  if ('MergeStmt' in node)
    return writeOf(
      'update',
      { ...node.MergeStmt, whereClause: node.MergeStmt.joinCondition },
      itemsOf(node.MergeStmt.sourceRelation),
    );
  if ('TruncateStmt' in node)
    return {
      union: (node.TruncateStmt.relations ?? []).map((table) =>
        writeOf('delete', { relation: nodeAs(table, 'RangeVar') }),
      ),
    };
  if ('CallStmt' in node) return { from: [], where: [], outputs: [['', callOf(node.CallStmt.funccall ?? {})]] };
  return 'ReturnStmt' in node ? { from: [], where: [], outputs: [['', exprOf(node.ReturnStmt.returnval)]] } : undefined;
}
