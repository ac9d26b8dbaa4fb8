import type { Node } from 'libpg-query';

type KeysOf<Union> = Union extends unknown ? keyof Union : never;

export type NodeKind = KeysOf<Node>;

/** The fields of one kind of node: `NodeOf<'FuncCall'>`. */
export type NodeOf<Kind extends NodeKind> = Extract<Node, Record<Kind, unknown>>[Kind];

export const nodeAs = <Kind extends NodeKind>(node: Node | undefined, kind: Kind): NodeOf<Kind> | undefined =>
  (node as Partial<Record<Kind, NodeOf<Kind>>> | undefined)?.[kind];

/** The texts in a list of `String` nodes, such as a qualified name. */
export function namesOf(nodes: Node[] = []): string[] {
  const names: string[] = [];
  for (const node of nodes) if ('String' in node && node.String.sval !== undefined) names.push(node.String.sval);
  return names;
}

/** Visits every node from the top down, without recursion. Give false to leave out what is below a node. */
export function walk(root: unknown, visit: (node: Node) => boolean | undefined): void {
  const pending = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null) continue;
    const isNode = !Array.isArray(value) && /^[A-Z]/.test(Object.keys(value)[0] ?? '');
    if (isNode && visit(value as Node) === false) continue;
    const children = Object.values(value);
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
  }
}
