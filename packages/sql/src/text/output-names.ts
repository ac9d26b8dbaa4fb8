import type { Node } from 'libpg-query';
import { listOf } from './nodes.js';
import { namesOf, nodeAs } from './tree.js';

/** A name, and whether it is only a fallback that an enclosing cast or CASE overrides. */
type Figured = [name: string, isWeak?: boolean] | undefined;

function figure(node: Node | undefined): Figured {
  if (!node) return undefined;
  const last = (nodes: Node[] | undefined): Figured => {
    const name = namesOf(nodes).at(-1);
    return name === undefined ? undefined : [name];
  };
  const strong = (inner: Node | undefined): Figured => {
    const figured = figure(inner);
    return figured?.[1] ? undefined : figured;
  };
  if ('ColumnRef' in node) return last(node.ColumnRef.fields);
  if ('FuncCall' in node) return last(node.FuncCall.funcname);
  if ('A_Indirection' in node) return last(node.A_Indirection.indirection) ?? figure(node.A_Indirection.arg);
  if ('CollateClause' in node) return figure(node.CollateClause.arg);
  if ('TypeCast' in node)
    return strong(node.TypeCast.arg) ?? [namesOf(node.TypeCast.typeName?.names).at(-1) ?? '', true];
  if ('CaseExpr' in node) return strong(node.CaseExpr.defresult) ?? ['case', true];
  if ('A_Expr' in node) return node.A_Expr.kind === 'AEXPR_NULLIF' ? ['nullif'] : undefined;
  if ('MinMaxExpr' in node) return [node.MinMaxExpr.op === 'IS_LEAST' ? 'least' : 'greatest'];
  if ('SQLValueFunction' in node) return [(node.SQLValueFunction.op ?? '').replace(/^SVFOP_|_N$/g, '').toLowerCase()];
  if ('CoalesceExpr' in node) return ['coalesce'];
  if ('A_ArrayExpr' in node) return ['array'];
  if ('RowExpr' in node) return ['row'];
  if ('GroupingFunc' in node) return ['grouping'];
  if (!('SubLink' in node)) return undefined;
  const { subLinkType, subselect } = node.SubLink;
  if (subLinkType === 'EXISTS_SUBLINK') return ['exists'];
  if (subLinkType === 'ARRAY_SUBLINK') return ['array'];
  const [target] =
    subLinkType === 'EXPR_SUBLINK' ? listOf(nodeAs(subselect, 'SelectStmt')?.targetList, 'ResTarget') : [];
  return target && [target.name ?? outputName(target.val) ?? '?column?'];
}

/** The name that PostgreSQL gives a column which is computed by this expression. */
export const outputName = (node: Node | undefined): string | undefined => figure(node)?.[0];

export const isStar = (node: Node | undefined): boolean => {
  const last = (nodeAs(node, 'ColumnRef')?.fields ?? nodeAs(node, 'A_Indirection')?.indirection)?.at(-1);
  return last !== undefined && 'A_Star' in last;
};
