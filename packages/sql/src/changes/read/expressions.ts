import { type Node, nodeAs, orAbsent, typeText } from '../../text/index.js';
import type { Expression, TypeText } from '../model/index.js';
import type { Source } from './source.js';
import { UseCollector } from './uses.js';

function shapeOf(node: Node): Pick<Expression, 'shape' | 'casts'> {
  const casts: TypeText[] = [];
  let inner: Node | undefined = node;
  for (; inner && 'TypeCast' in inner; inner = inner.TypeCast.arg) casts.unshift(typeText(inner.TypeCast.typeName));
  const constant = nodeAs(inner, 'A_Const');
  const shape = constant ? (constant.isnull ? 'null' : 'constant') : nodeAs(inner, 'ColumnRef') && 'column';
  return shape ? { shape, casts: orAbsent(casts) } : {};
}

/** The expression or query that `node` is the tree of, and that the tokens `from` up to `to` spell. */
export function expressionOf(source: Source, node: Node, [from, to]: readonly [number, number]): Expression {
  const collector = new UseCollector(source, source.start(from));
  collector.visit(node);
  return { text: source.slice(from, to), ...collector.uses(), ...shapeOf(node) };
}

/** The expression in the parentheses after a keyword. */
export const expressionAfter = (
  source: Source,
  node: Node | undefined,
  keyword: string,
  from = 0,
): Expression | undefined => node && expressionOf(source, node, source.inParentheses(source.seek(from, keyword)));
