import { quoteIdent, typeName } from '@sbtools/schema';
import type * as Ast from 'libpg-query';
import type { Node } from 'libpg-query';
import { type NodeKind, type NodeOf, namesOf, nodeAs } from './tree.js';

export const listOf = <Kind extends NodeKind>(nodes: Node[] | undefined, kind: Kind): NodeOf<Kind>[] =>
  (nodes ?? []).map((node) => nodeAs(node, kind)).filter((node) => node !== undefined);

export const itemsOf = (node: Node | undefined): Node[] => nodeAs(node, 'List')?.items ?? (node ? [node] : []);

export const orAbsent = <Item>(items: Item[]): Item[] | undefined => (items.length > 0 ? items : undefined);

/** A constant, or a bare word in an option's place, as text. */
export function scalarOf(node: Node | undefined): string | undefined {
  if (!node) return undefined;
  if ('A_Const' in node) {
    const { isnull, sval, ival, fval, boolval, bsval } = node.A_Const;
    if (isnull) return undefined;
    if (sval || fval || bsval) return sval?.sval ?? fval?.fval ?? bsval?.bsval ?? '';
    return boolval ? String(boolval.boolval ?? false) : String(ival?.ival ?? 0);
  }
  if ('String' in node) return node.String.sval ?? '';
  if ('Integer' in node) return String(node.Integer.ival ?? 0);
  if ('Float' in node) return node.Float.fval;
  if ('Boolean' in node) return String(node.Boolean.boolval ?? false);
  if ('TypeCast' in node) return scalarOf(node.TypeCast.arg);
  return namesOf(nodeAs(node, 'TypeName')?.names ?? nodeAs(node, 'ColumnRef')?.fields ?? itemsOf(node)).join('.');
}

const INTERVAL_FIELDS = [
  ['year', 4],
  ['month', 2],
  ['day', 8],
  ['hour', 1024],
  ['minute', 2048],
  ['second', 4096],
] as const;
const WHOLE_INTERVAL = 32767;

/** A type as it was written, in the spelling of `typeName`. */
export function typeText({ names, typmods = [], arrayBounds, pct_type }: Ast.TypeName = {}): string {
  if (pct_type) return `${namesOf(names).map(quoteIdent).join('.')}%TYPE`;
  const [name = '', schema] = namesOf(names).reverse();
  const modifiers = typmods.map((modifier) => scalarOf(modifier) ?? '');
  const isArray = arrayBounds !== undefined;
  if (name !== 'interval' || modifiers.length === 0) return typeName({ schema, name, modifiers, isArray });
  const mask = Number(modifiers[0]);
  const units = INTERVAL_FIELDS.filter(([, bit]) => mask !== WHOLE_INTERVAL && mask & bit).map(([unit]) => unit);
  const fields = units.length > 1 ? `${units[0]} to ${units.at(-1)}` : units[0];
  return typeName({ name, modifiers: modifiers.slice(1), isArray, fields });
}
