import type { Policy, Routine, SchemaGraph } from '@sbtools/schema';

/** The objects whose text holds a name. */
export interface NameUses {
  functions: Routine[];
  policies: Policy[];
  /** It is in a view, a default or a constraint. */
  isInRelation: boolean;
}

const WORD = /[\w$]+/g;
const indexes = new WeakMap<SchemaGraph, Map<string, NameUses>>();

const wordsIn = (...texts: (string | undefined)[]): string[] => texts.join(' ').toLowerCase().match(WORD) ?? [];

/** A name with other characters in it is looked for by its first word. */
const firstWordOf = (name: string): string => wordsIn(name)[0] ?? '';

function indexOf({ functions, policies, views, tables }: SchemaGraph): Map<string, NameUses> {
  const uses = new Map<string, NameUses>(
    functions.map(({ name }) => [firstWordOf(name), { functions: [], policies: [], isInRelation: false }]),
  );
  const usesIn = (...texts: (string | undefined)[]): Set<NameUses> => {
    const found = new Set<NameUses>();
    for (const word of ['', ...wordsIn(...texts)]) {
      const use = uses.get(word);
      if (use) found.add(use);
    }
    return found;
  };
  for (const routine of functions) for (const use of usesIn(routine.body)) use.functions.push(routine);
  for (const policy of policies) for (const use of usesIn(policy.using, policy.withCheck)) use.policies.push(policy);
  const inRelations = [
    ...views.map(({ definition }) => definition),
    ...tables.flatMap(({ columns }) => columns.map((column) => column.default)),
    ...tables.flatMap(({ constraints }) => constraints.map(({ expression }) => expression)),
  ];
  for (const use of usesIn(inRelations.join(' '))) use.isInRelation = true;
  return uses;
}

/** Where one of the schema's functions may be called. It goes by text, so it may say too much, and never too little. */
export function usesOfName({ name }: Routine, graph: SchemaGraph): NameUses {
  const index = indexes.get(graph) ?? indexOf(graph);
  indexes.set(graph, index);
  return index.get(firstWordOf(name)) ?? { functions: [], policies: [], isInRelation: false };
}
