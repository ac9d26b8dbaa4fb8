import {
  type Ast,
  isStar,
  itemsOf,
  listOf,
  type Node,
  namesOf,
  nodeAs,
  orAbsent,
  outputName,
  scalarOf,
  typeText,
} from '../../text/index.js';
import type { Ordering, Query, QuerySource, Select, Term } from '../model/index.js';
import { nameOf, relationName } from './nodes.js';

const UNKNOWN = { unknown: true } as const;

const apply = (operator: string, ...operands: Term[]): Term => ({ operator, operands });
const negated = (isNegated: boolean, term: Term): Term => (isNegated ? apply('not', term) : term);
const termsOf = (nodes: Node[] | undefined): Term[] => (nodes ?? []).map((node) => termOf(node));

export function termOf(node: Node | undefined): Term {
  if (!node) return UNKNOWN;
  if ('A_Const' in node) {
    const text = scalarOf(node);
    return {
      value:
        text === undefined ? null : node.A_Const.ival ? Number(text) : node.A_Const.boolval ? text === 'true' : text,
    };
  }
  if ('ColumnRef' in node) return isStar(node) ? UNKNOWN : { path: namesOf(node.ColumnRef.fields) };
  if ('ParamRef' in node) return { path: [`$${node.ParamRef.number}`] };
  if ('TypeCast' in node) return { cast: typeText(node.TypeCast.typeName), operand: termOf(node.TypeCast.arg) };
  if ('A_Expr' in node) return operation(node.A_Expr);
  if ('FuncCall' in node) return call(node.FuncCall);
  if ('SubLink' in node) return subquery(node.SubLink);
  if ('BoolExpr' in node)
    return apply((node.BoolExpr.boolop ?? '').replace('_EXPR', '').toLowerCase(), ...termsOf(node.BoolExpr.args));
  if ('NullTest' in node)
    return negated(node.NullTest.nulltesttype === 'IS_NOT_NULL', apply('is null', termOf(node.NullTest.arg)));
  if ('A_ArrayExpr' in node) return { operator: 'array', operands: termsOf(node.A_ArrayExpr.elements) };
  if ('CoalesceExpr' in node) return apply('coalesce', ...termsOf(node.CoalesceExpr.args));
  if ('NamedArgExpr' in node) return termOf(node.NamedArgExpr.arg);
  if ('CollateClause' in node) return termOf(node.CollateClause.arg);
  if ('BooleanTest' in node) {
    const [, not, value = ''] = /^IS_(NOT_)?(.*)/.exec(node.BooleanTest.booltesttype ?? '') ?? [];
    return negated(
      not !== undefined,
      apply(`is ${value.toLowerCase().replace('unknown', 'null')}`, termOf(node.BooleanTest.arg)),
    );
  }
  if ('CaseExpr' in node) {
    const { arg, args, defresult } = node.CaseExpr;
    const pairs = listOf(args, 'CaseWhen').flatMap(({ expr, result }) => [
      arg ? apply('=', termOf(arg), termOf(expr)) : termOf(expr),
      termOf(result),
    ]);
    return apply('case', ...pairs, ...(defresult ? [termOf(defresult)] : []));
  }
  if ('A_Indirection' in node) {
    return (node.A_Indirection.indirection ?? []).reduce((term: Term, step) => {
      const indices = nodeAs(step, 'A_Indices');
      return indices && !indices.is_slice ? apply('subscript', term, termOf(indices.uidx)) : UNKNOWN;
    }, termOf(node.A_Indirection.arg));
  }
  const name =
    'SQLValueFunction' in node ? outputName(node)?.replace(/^(user|current_role)$/, 'current_user') : undefined;
  return name === undefined ? UNKNOWN : { call: { name }, operands: [] };
}

function operation({ kind, name, lexpr, rexpr }: Ast.A_Expr): Term {
  const operator = namesOf(name).at(-1) ?? '';
  const left = lexpr ? termOf(lexpr) : { value: 0 };
  if (kind === 'AEXPR_IN')
    return apply(operator === '=' ? 'any =' : 'all <>', left, { operator: 'array', operands: termsOf(itemsOf(rexpr)) });
  if (kind === 'AEXPR_BETWEEN') {
    const [low = UNKNOWN, high = UNKNOWN] = termsOf(itemsOf(rexpr));
    return apply('and', apply('>=', left, low), apply('<=', left, high));
  }
  const right = termOf(rexpr);
  if (kind === 'AEXPR_OP' || kind === 'AEXPR_LIKE' || kind === 'AEXPR_ILIKE') return apply(operator, left, right);
  if (kind === 'AEXPR_OP_ANY' || kind === 'AEXPR_OP_ALL')
    return apply(`${kind.slice(-3).toLowerCase()} ${operator}`, left, right);
  if (kind === 'AEXPR_DISTINCT' || kind === 'AEXPR_NOT_DISTINCT')
    return negated(kind !== 'AEXPR_DISTINCT', apply('is distinct', left, right));
  return kind === 'AEXPR_NULLIF' ? apply('nullif', left, right) : UNKNOWN;
}

const orderingOf = (nodes: Node[] | undefined): Ordering[] | undefined =>
  orAbsent(
    listOf(nodes, 'SortBy').map(({ node, sortby_dir }) => ({
      by: termOf(node),
      descending: sortby_dir === 'SORTBY_DESC' || undefined,
    })),
  );

export function call({
  funcname,
  args = [],
  func_variadic,
  agg_order,
  agg_distinct,
  agg_filter,
  over,
}: Ast.FuncCall): Term {
  if (agg_filter || over) return UNKNOWN;
  const names = args.map((argument) => nodeAs(argument, 'NamedArgExpr')?.name ?? null);
  return {
    call: nameOf(funcname),
    operands: termsOf(args),
    names: names.some((name) => name) ? names : undefined,
    variadic: func_variadic,
    orderBy: orderingOf(agg_order),
    distinct: agg_distinct,
  };
}

function subquery({ subLinkType, subselect, testexpr, operName }: Ast.SubLink): Term {
  const query = queryOf(nodeAs(subselect, 'SelectStmt'));
  if (subLinkType === 'EXISTS_SUBLINK') return { subquery: query, as: 'exists' };
  if (subLinkType === 'EXPR_SUBLINK') return { subquery: query, as: 'value' };
  const values: Term = { subquery: query, as: 'array' };
  if (subLinkType === 'ARRAY_SUBLINK') return values;
  return apply(
    `${subLinkType === 'ALL_SUBLINK' ? 'all' : 'any'} ${namesOf(operName).at(-1) ?? '='}`,
    termOf(testexpr),
    values,
  );
}

function sourcesOf(node: Node | undefined): QuerySource[] {
  const aliased = (alias: Ast.Alias | undefined, name: string, source: Partial<QuerySource>): QuerySource[] => [
    { alias: alias?.aliasname ?? name, columnNames: orAbsent(namesOf(alias?.colnames)), ...source },
  ];
  if (node && 'RangeVar' in node)
    return aliased(node.RangeVar.alias, node.RangeVar.relname ?? '', { relation: relationName(node.RangeVar) });
  if (node && 'RangeSubselect' in node)
    return aliased(node.RangeSubselect.alias, '', {
      query: queryOf(nodeAs(node.RangeSubselect.subquery, 'SelectStmt')),
    });
  if (node && 'RangeFunction' in node && !node.RangeFunction.ordinality) {
    const [first] = itemsOf(node.RangeFunction.functions?.[0]);
    return aliased(node.RangeFunction.alias, outputName(first) ?? '', { call: termOf(first) });
  }
  const { larg, rarg, quals, jointype, usingClause, isNatural } = nodeAs(node, 'JoinExpr') ?? {};
  if (jointype !== 'JOIN_INNER' && jointype !== 'JOIN_LEFT') return [{ alias: '' }];
  const sources = [...sourcesOf(larg), ...sourcesOf(rarg)];
  const [last, previous] = sources.toReversed();
  const shared = namesOf(usingClause).map((name) =>
    apply('=', { path: [previous?.alias ?? '', name] }, { path: [last?.alias ?? '', name] }),
  );
  const on = isNatural
    ? UNKNOWN
    : apply('and', ...shared, ...termsOf(quals && [quals]), ...(last?.on ? [last.on] : []));
  return last ? [...sources.slice(0, -1), { ...last, on, leftJoin: jointype === 'JOIN_LEFT' || undefined }] : sources;
}

export function queryOf(select: Ast.SelectStmt | undefined): Query {
  if (!select || select.limitOffset || select.withClause?.recursive) return UNKNOWN;
  if (select.valuesLists) return { values: select.valuesLists.map((row) => termsOf(itemsOf(row))) };
  if (select.larg) {
    const isPlain = select.op === 'SETOP_UNION' && !select.withClause && !select.limitCount;
    return isPlain
      ? { union: [queryOf(select.larg), queryOf(select.rarg)], distinct: !select.all || undefined }
      : UNKNOWN;
  }
  const optional = (node: Node | undefined): Term | undefined => node && termOf(node);
  const withQueries = listOf(select.withClause?.ctes, 'CommonTableExpr').map(
    ({ ctename = '', ctequery, aliascolnames }): NonNullable<Select['with']>[number] => {
      const query = queryOf(nodeAs(ctequery, 'SelectStmt'));
      return aliascolnames ? [ctename, query, namesOf(aliascolnames)] : [ctename, query];
    },
  );
  return {
    with: orAbsent(withQueries),
    outputs: listOf(select.targetList, 'ResTarget').map(({ name, val }) => ({
      name: name ?? (isStar(val) ? '*' : (outputName(val) ?? '')),
      term: termOf(val),
    })),
    from: (select.fromClause ?? []).flatMap(sourcesOf),
    where: optional(select.whereClause),
    groupBy: orAbsent(termsOf(select.groupClause)),
    having: optional(select.havingClause),
    distinct: select.distinctClause && true,
    orderBy: orderingOf(select.sortClause),
    limit: optional(select.limitCount),
  };
}
