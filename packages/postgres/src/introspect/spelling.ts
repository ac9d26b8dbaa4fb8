import { parseTypeName, sortedBy } from '@sbtools/schema';
import { tokenize } from '@sbtools/sql/text';

// PostgreSQL prints a few expressions in a form that prints differently once it is parsed again, as after a dump and
// restore. This module brings both forms to one.

/** A token, or a pair of brackets with what they hold. */
type Node = string | { open: string; nodes: Node[] };

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']' };

function parse(sql: string): Node[] {
  const top: Node[] = [];
  const stack = [top];
  for (const { start, end } of tokenize(sql)) {
    const text = sql.slice(start, end);
    if (text === '(' || text === '[') {
      const nodes: Node[] = [];
      stack.at(-1)?.push({ open: text, nodes });
      stack.push(nodes);
    } else if ((text === ')' || text === ']') && stack.length > 1) stack.pop();
    else stack.at(-1)?.push(text);
  }
  return top;
}

function itemsOf(list: readonly Node[]): Node[][] {
  const items: Node[][] = [[]];
  for (const node of list) {
    if (node === ',') items.push([]);
    else items.at(-1)?.push(node);
  }
  return items;
}

/** Extended statistics print their columns in table order, which is no difference. */
function sortStatisticsColumns(nodes: Node[]): Node[] {
  if (nodes[1] !== 'STATISTICS') return nodes;
  const [start, end] = [nodes.indexOf('ON') + 1, nodes.indexOf('FROM')];
  const items = sortedBy(itemsOf(nodes.slice(start, end)), (item) => JSON.stringify(item));
  return [...nodes.slice(0, start), ...items.flatMap((item) => [...item, ',']), ...nodes.slice(end)];
}

/** `((a AND b) AND c)` is how BETWEEN prints, and the parser flattens it. */
function flattenFirstOperand(nodes: Node[]): Node[] {
  const [first, operator, ...rest] = nodes;
  const isNested =
    typeof first === 'object' && (operator === 'AND' || operator === 'OR') && first.nodes.includes(operator);
  return isNested ? [...first.nodes, operator, ...rest] : nodes;
}

/** The index of the `[]` that ends the cast beginning at `from`, if an array cast begins there. */
function endOfArrayCast(nodes: readonly Node[], from: number): number | undefined {
  if (nodes[from] !== ':' || nodes[from + 1] !== ':') return undefined;
  for (let index = from + 2; index < nodes.length; index++) {
    const node = nodes[index];
    if (typeof node === 'object') return node.open === '[' && node.nodes.length === 0 ? index : undefined;
    if (!/^[a-z_".]/.test(node ?? '')) return undefined;
  }
  return undefined;
}

/** `(ARRAY[a, b])::text[]` is how an IN list prints, and the parser casts each element instead. */
function pushDownArrayCasts(nodes: Node[]): Node[] {
  for (const [index, node] of nodes.entries()) {
    if (typeof node === 'string') continue;
    const isWrapped = node.open === '(' && node.nodes.length === 2 && node.nodes[0] === 'ARRAY';
    const list = isWrapped ? node.nodes[1] : nodes[index - 1] === 'ARRAY' && node;
    const end = endOfArrayCast(nodes, index + 1);
    if (typeof list !== 'object' || list.nodes.length === 0 || end === undefined) continue;
    const cast = nodes.slice(index + 1, end);
    const casted = itemsOf(list.nodes).flatMap((parts) => [
      ',',
      ...(isWrapped ? [{ open: '(', nodes: parts }] : parts),
      ...cast,
    ]);
    nodes.splice(index, end - index + 1, ...(isWrapped ? ['ARRAY'] : []), { open: '[', nodes: casted.slice(1) });
  }
  return nodes;
}

/** An unnamed constant prints as `NULL::integer`, and the parser then names its column after the type. */
function dropTypeAliases(nodes: Node[]): Node[] {
  for (let index = nodes.lastIndexOf('AS'); index > 0; index = nodes.lastIndexOf('AS', index - 1)) {
    const cast = nodes.lastIndexOf(':', index);
    const [constant, alias] = [nodes[cast - 2], nodes[index + 1]];
    if (cast < 2 || typeof constant !== 'string' || typeof alias !== 'string' || !/^(NULL$|[EB]?')/.test(constant))
      continue;
    const type = nodes.slice(cast + 1, index).filter((node) => typeof node === 'string');
    if (parseTypeName(type.join(' ').replaceAll(' . ', '.')).name === parseTypeName(alias).name) nodes.splice(index, 2);
  }
  return nodes;
}

function normalize(nodes: readonly Node[]): Node[] {
  const inner = nodes.map((node) => (typeof node === 'string' ? node : { ...node, nodes: normalize(node.nodes) }));
  return dropTypeAliases(pushDownArrayCasts(flattenFirstOperand(inner)));
}

const flatten = (nodes: readonly Node[]): string[] =>
  nodes.flatMap((node) =>
    typeof node === 'string' ? node : [node.open, ...flatten(node.nodes), CLOSERS[node.open] ?? ''],
  );

/** The tokens of SQL that a server printed, the same however often it was parsed and printed. */
export const canonicalTokens = (sql: string): string[] => flatten(sortStatisticsColumns(normalize(parse(sql))));

const isRespelling = (left: string, right: string): boolean =>
  canonicalTokens(left).join(' ') === canonicalTokens(right).join(' ');

/** The graph's fields that hold printed SQL. */
const SQL_FIELDS = new Set(
  'definition expression predicate default generated using withCheck where partitionKey columns'.split(' '),
);

type Json = Record<string, unknown>;
const isRecord = (value: unknown): value is Json => typeof value === 'object' && value !== null;
const identityOf = (item: unknown, index: number): unknown =>
  isRecord(item) ? (item.id ?? item.name ?? index) : index;

/** `value` with each piece of SQL as `model` spells it, where the two differ in spelling only. What is equal is shared. */
export function withSpellingOf<Value>(value: Value, model: unknown, isSql = false): Value {
  if (value === model) return value;
  if (typeof value === 'string')
    return isSql && typeof model === 'string' && isRespelling(value, model) ? (model as Value) : value;
  if (Array.isArray(value) && Array.isArray(model)) {
    const twins = new Map(model.map((item, index) => [identityOf(item, index), item]));
    const items = value.map((item, index) => withSpellingOf(item, twins.get(identityOf(item, index)), isSql));
    return items.some((item, index) => item !== value[index]) ? (items as Value) : value;
  }
  if (!isRecord(value) || !isRecord(model)) return value;
  let result = value;
  for (const field in value) {
    const holdsSql = SQL_FIELDS.has(field) || (field === 'body' && value.standardBody === true);
    const respelled = withSpellingOf(value[field], model[field], holdsSql);
    if (respelled !== value[field]) result = { ...result, [field]: respelled };
  }
  return result;
}
