import { type Ast, itemsOf, listOf, type Node, namesOf, nodeAs, orAbsent, typeText, walk } from '../text/index.js';
import { castTo, comparison, notIf, op, other } from './build.js';
import type { Expr, Ordering, Query } from './model.js';

function constantOf({ sval, ival, fval, boolval, bsval }: Ast.A_Const): Expr {
  if (sval || bsval) return { value: sval?.sval ?? bsval?.bsval ?? '' };
  if (boolval) return { value: boolval.boolval ?? false };
  if (!fval) return { value: ival ? (ival.ival ?? 0) : null };
  const value = Number(fval.fval?.replaceAll('_', ''));
  if (!Number.isFinite(value)) return { value: fval.fval ?? '', casts: ['numeric'] };
  return String(value) === fval.fval ? { value } : { value, text: fval.fval };
}

function quantified(operator: string, quantifier: 'any' | 'all', value: Expr, array: Expr): Expr {
  const isMembership = operator === (quantifier === 'any' ? '=' : '<>');
  return isMembership
    ? notIf(quantifier === 'all', op('any', value, array))
    : { op: operator, args: [value, array], quantifier };
}

const CLOCK_TYPES: Readonly<Record<string, string>> = {
  current_date: 'date',
  current_time: 'timetz',
  current_timestamp: 'timestamptz',
  localtime: 'time',
  localtimestamp: 'timestamp',
};

/** CURRENT_USER and its like, which are calls without parentheses. */
function valueFunctionOf({ op: kind }: Ast.SQLValueFunction): Expr {
  const name = (kind ?? '').replace(/^SVFOP_|_N$/g, '').toLowerCase();
  const type = CLOCK_TYPES[name];
  if (type) return { call: 'now', args: [], casts: [type] };
  const call = name === 'current_catalog' ? 'current_database' : name.replace(/^(user|current_role)$/, 'current_user');
  return { call, args: [] };
}

/** Turns a parse tree's expressions into `Expr`. Subqueries go to the function that it is given. */
export class ExpressionReader {
  constructor(private readonly queryOf: (node: Node | undefined) => Query | undefined) {}

  exprsOf(nodes: (Node | undefined)[] = []): Expr[] {
    return nodes.filter((node) => node !== undefined).map((node) => this.exprOf(node));
  }

  orderingOf(nodes: Node[] | undefined): Ordering[] | undefined {
    return orAbsent(
      listOf(nodes, 'SortBy').map(({ node, sortby_dir }) => ({
        by: this.exprOf(node),
        descending: sortby_dir === 'SORTBY_DESC' || undefined,
      })),
    );
  }

  exprOf(node: Node | undefined): Expr {
    return (node && this.knownExprOf(node)) ?? this.otherOf(node);
  }

  private knownExprOf(node: Node): Expr | undefined {
    if ('A_Const' in node) return constantOf(node.A_Const);
    if ('ColumnRef' in node)
      return { path: (node.ColumnRef.fields ?? []).map((field) => nodeAs(field, 'String')?.sval ?? '*') };
    if ('ParamRef' in node) return { path: [`$${node.ParamRef.number}`] };
    if ('TypeCast' in node) return castTo(this.exprOf(node.TypeCast.arg), typeText(node.TypeCast.typeName));
    if ('A_Expr' in node) return this.operationOf(node.A_Expr);
    if ('FuncCall' in node) return this.callOf(node.FuncCall);
    if ('SubLink' in node) return this.subqueryOf(node.SubLink);
    if ('BoolExpr' in node)
      return {
        op: (node.BoolExpr.boolop ?? '').replace('_EXPR', '').toLowerCase(),
        args: this.exprsOf(node.BoolExpr.args),
      };
    if ('NullTest' in node) return this.nullTestOf(node.NullTest);
    if ('BooleanTest' in node) return this.booleanTestOf(node.BooleanTest);
    if ('CoalesceExpr' in node) return { op: 'coalesce', args: this.exprsOf(node.CoalesceExpr.args) };
    if ('A_ArrayExpr' in node) return { op: 'array', args: this.exprsOf(node.A_ArrayExpr.elements) };
    if ('RowExpr' in node) return { op: 'row', args: this.exprsOf(node.RowExpr.args) };
    if ('MinMaxExpr' in node)
      return other(node.MinMaxExpr.op === 'IS_LEAST' ? 'least' : 'greatest', ...this.exprsOf(node.MinMaxExpr.args));
    if ('NamedArgExpr' in node) return this.exprOf(node.NamedArgExpr.arg);
    if ('CollateClause' in node) return this.exprOf(node.CollateClause.arg);
    if ('CaseExpr' in node) return this.caseOf(node.CaseExpr);
    if ('A_Indirection' in node)
      return (node.A_Indirection.indirection ?? []).reduce(
        (subject, step) => this.partOf(subject, step),
        this.exprOf(node.A_Indirection.arg),
      );
    if ('MultiAssignRef' in node) return this.assignedColumnOf(node.MultiAssignRef);
    if ('SetToDefault' in node) return other('default');
    return 'SQLValueFunction' in node ? valueFunctionOf(node.SQLValueFunction) : undefined;
  }

  /** XML and SQL/JSON syntax, for the most part. The calls and columns inside still count. */
  private otherOf(node: Node | undefined): Expr {
    const args: Expr[] = [];
    walk(Object.values(node ?? {}), (inner) => {
      const expr = this.knownExprOf(inner);
      if (expr) args.push(expr);
      return !expr;
    });
    return { op: 'other', args, construct: Object.keys(node ?? {})[0] };
  }

  private nullTestOf({ arg, nulltesttype }: Ast.NullTest): Expr {
    const test = (subject: Node | undefined): Expr =>
      notIf(nulltesttype === 'IS_NOT_NULL', op('is null', this.exprOf(subject)));
    // On a row, both tests are of every field.
    const fields = nodeAs(arg, 'RowExpr')?.args;
    return fields ? { op: 'and', args: fields.map(test) } : test(arg);
  }

  private booleanTestOf({ arg, booltesttype = 'IS_TRUE' }: Ast.BooleanTest): Expr {
    const subject = this.exprOf(arg);
    const test = booltesttype.endsWith('UNKNOWN')
      ? op('is null', subject)
      : op('coalesce', notIf(booltesttype.endsWith('FALSE'), subject), { value: false });
    return notIf(booltesttype.includes('NOT'), test);
  }

  private operationOf({ kind = 'AEXPR_OP', name, lexpr, rexpr }: Ast.A_Expr): Expr {
    const operator = namesOf(name).at(-1) ?? '';
    const items = this.exprsOf(itemsOf(rexpr));
    const [right = other(kind), high = right] = items;
    if (!lexpr)
      return operator === '-' || operator === '+' ? op(operator, { value: 0 }, right) : other(operator, right);
    const left = this.exprOf(lexpr);
    const between = (from: Expr, to: Expr): Expr => op('and', op('>=', left, from), op('<=', left, to));
    switch (kind) {
      case 'AEXPR_IN':
        return notIf(operator !== '=', op('any', left, { op: 'array', args: items }));
      case 'AEXPR_OP_ANY':
      case 'AEXPR_OP_ALL':
        return quantified(operator, kind === 'AEXPR_OP_ANY' ? 'any' : 'all', left, right);
      case 'AEXPR_DISTINCT':
      case 'AEXPR_NOT_DISTINCT':
        return notIf(kind === 'AEXPR_DISTINCT', op('is same', left, right));
      case 'AEXPR_NULLIF':
        return op('nullif', left, right);
      case 'AEXPR_BETWEEN':
        return between(right, high);
      case 'AEXPR_NOT_BETWEEN':
        return op('or', op('<', left, right), op('>', left, high));
      case 'AEXPR_BETWEEN_SYM':
      case 'AEXPR_NOT_BETWEEN_SYM':
        return notIf(kind.includes('NOT'), op('or', between(right, high), between(high, right)));
      default:
        return comparison(operator, left, right);
    }
  }

  callOf({ funcname, args = [], func_variadic, agg_distinct, agg_order, agg_filter, over }: Ast.FuncCall): Expr {
    const [call = '', schema] = namesOf(funcname).reverse();
    const names = args.map((argument) => nodeAs(argument, 'NamedArgExpr')?.name ?? null);
    return {
      call,
      schema: schema === 'pg_catalog' ? undefined : schema,
      args: this.exprsOf(args),
      names: names.some(Boolean) ? names : undefined,
      variadic: func_variadic,
      distinct: agg_distinct,
      orderBy: this.orderingOf(agg_order),
      filter: agg_filter && this.exprOf(agg_filter),
      over: over && [
        ...this.exprsOf(over.partitionClause),
        ...(this.orderingOf(over.orderClause) ?? []).map(({ by }) => by),
      ],
    };
  }

  private caseOf({ arg, args, defresult }: Ast.CaseExpr): Expr {
    const pairs = listOf(args, 'CaseWhen').flatMap(({ expr, result }) => [
      arg ? op('=', this.exprOf(arg), this.exprOf(expr)) : this.exprOf(expr),
      this.exprOf(result),
    ]);
    return op('case', ...pairs, defresult ? this.exprOf(defresult) : { value: null });
  }

  private partOf(subject: Expr, step: Node): Expr {
    const indices = nodeAs(step, 'A_Indices');
    if (!indices)
      return { op: '->', args: [subject, { value: nodeAs(step, 'String')?.sval ?? '*' }], construct: 'field' };
    return indices.is_slice
      ? other('slice', subject, ...this.exprsOf([indices.lidx, indices.uidx]))
      : { op: '->', args: [subject, this.exprOf(indices.uidx)], construct: 'subscript' };
  }

  /** One column's value in `SET (a, b) = …`. */
  private assignedColumnOf({ source, colno = 1 }: Ast.MultiAssignRef): Expr {
    const row = this.exprOf(source);
    if ('op' in row) return row.args[colno - 1] ?? row;
    if (!('query' in row) || 'union' in row.query) return other('column', row);
    return { query: { ...row.query, outputs: row.query.outputs.slice(colno - 1, colno) }, as: 'value' };
  }

  private subqueryOf({ subLinkType, subselect, testexpr, operName }: Ast.SubLink): Expr {
    const query = this.queryOf(subselect) ?? { union: [] };
    if (subLinkType === 'EXISTS_SUBLINK') return { query, as: 'exists' };
    if (subLinkType === 'EXPR_SUBLINK') return { query, as: 'value' };
    if (subLinkType === 'ARRAY_SUBLINK') return { query, as: 'array' };
    const quantifier = subLinkType === 'ALL_SUBLINK' ? 'all' : 'any';
    return quantified(namesOf(operName).at(-1) ?? '=', quantifier, this.exprOf(testexpr), { query, as: 'array' });
  }
}
