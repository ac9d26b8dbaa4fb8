import {
  type Column,
  type Routine,
  type SourceLocation,
  type Table,
  type UserType,
  unquoteIdent,
  type View,
} from '@sbtools/schema';
import type { Catalog } from '@sbtools/sql/fold';
import { splitStatements } from '@sbtools/sql/text';

// Half-typed SQL has no tree, so names are found in its text. That also reaches into the bodies of functions.

export type Relation = Table | View;

export type Named =
  | { kind: 'relation'; object: Relation }
  | { kind: 'column'; object: Column; relation: Relation }
  | { kind: 'function'; object: Routine }
  | { kind: 'type'; object: UserType }
  | { kind: 'policy'; object: { id: string; name: string; origin?: SourceLocation; changedAt?: SourceLocation } };

/** Names joined by dots, such as `public.orders.total`. The last is empty after a final dot. */
export interface Chain {
  parts: string[];
  start: number;
  end: number;
}

const NAME = String.raw`"(?:[^"\n]|"")+"|[\p{L}_][\p{L}\p{N}_$]*`;
const CHAIN = new RegExp(String.raw`--.*|/\*[\s\S]*?\*/|((?:${NAME})(?:\.(?:${NAME}))*\.?)`, 'gu');
const PART = new RegExp(NAME, 'gu');

export function chainsIn(text: string, base = 0): Chain[] {
  return [...text.matchAll(CHAIN)].flatMap(({ 1: written, index }) => {
    if (written === undefined) return [];
    const parts = [
      ...(written.match(PART) ?? []).map((part) => unquoteIdent(part)),
      ...(written.endsWith('.') ? [''] : []),
    ];
    return { parts, start: base + index, end: base + index + written.length };
  });
}

/** The statement that holds an offset, or that is being begun there. */
export function statementAt(text: string, offset: number): { text: string; start: number } {
  const last = splitStatements(text).findLast(({ start }) => start <= offset);
  const isOver = !last || (offset > last.end && /^\s*;/.test(text.slice(last.end, offset)));
  return isOver ? { text: '', start: offset } : last;
}

export function relationNamed(parts: readonly string[], catalog: Catalog): Relation | undefined {
  const name = { schema: parts.at(-2), name: parts.at(-1) ?? '' };
  return parts.length > 2 ? undefined : (catalog.table(name) ?? catalog.view(name));
}

/** The relations that a statement mentions, by name and by whatever word follows as an alias. */
export function relationsIn(chains: readonly Chain[], catalog: Catalog): Map<string, Relation> {
  const relations = new Map<string, Relation>();
  for (const [index, { parts }] of chains.entries()) {
    const relation = relationNamed(parts, catalog);
    if (!relation) continue;
    const [next, after] = [chains[index + 1]?.parts, chains[index + 2]?.parts];
    const [alias, more] = (next?.join() === 'as' ? after : next) ?? [];
    relations.set(relation.name, relation);
    if (alias !== undefined && more === undefined && !relations.has(alias)) relations.set(alias, relation);
  }
  return relations;
}

/** The chain at an offset, cut after the part that the offset is in. */
export function chainAt(text: string, offset: number, chains: readonly Chain[]): Chain | undefined {
  const chain = chains.find(({ start, end }) => start <= offset && offset <= end);
  if (!chain) return undefined;
  const written = [...text.slice(chain.start, chain.end).matchAll(PART)];
  const index = written.findIndex((part) => chain.start + part.index + part[0].length >= offset);
  const part = written[index];
  if (!part) return { ...chain, start: offset, end: offset };
  const start = chain.start + part.index;
  return { parts: chain.parts.slice(0, index + 1), start, end: start + part[0].length };
}

export function resolveName(
  { parts, end }: Chain,
  text: string,
  chains: readonly Chain[],
  catalog: Catalog,
): Named | undefined {
  const [name = '', qualifier] = parts.toReversed();
  const relations = relationsIn(chains, catalog);
  const [routine] = catalog.functions({ schema: qualifier, name });
  const relation = relationNamed(parts, catalog);
  if (routine && (!relation || text[end] === '(')) return { kind: 'function', object: routine };
  const holders =
    qualifier === undefined
      ? [...relations.values()]
      : [relations.get(qualifier) ?? relationNamed(parts.slice(0, -1), catalog) ?? []].flat();
  if (relation) return { kind: 'relation', object: relation };
  for (const holder of holders) {
    const column = holder.columns.find((each) => each.name === name);
    if (column) return { kind: 'column', object: column, relation: holder };
    const policy = catalog.policies(holder.id).find((each) => each.name === name);
    if (policy) return { kind: 'policy', object: policy };
  }
  const type = catalog.type({ schema: qualifier, name });
  const aliased = qualifier === undefined && text[end] === '.' ? relations.get(name) : undefined;
  return type ? { kind: 'type', object: type } : aliased && { kind: 'relation', object: aliased };
}

export const idOf = (named: Named): string =>
  named.kind === 'column' ? `${named.relation.id}.${named.object.name}` : named.object.id;
