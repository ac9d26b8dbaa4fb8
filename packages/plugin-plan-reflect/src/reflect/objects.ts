import { append } from '@sbtools/migrate/diff';
import type { MigrationOp } from '@sbtools/migrate/operations';
import { type SchemaGraph, sortedBy } from '@sbtools/schema';
import type { PlanObjectEntry } from '@sbtools/sdk';
import type { Comparison } from '../plan/compare.js';
import { riskOfOps } from './tables.js';

/** By id, the kind of everything but tables and their parts. */
function kindsIn(graph: SchemaGraph): Map<string, string> {
  const all = <Item extends { id: string }>(
    items: readonly Item[],
    kindOf: (item: Item) => string,
  ): [string, string][] => items.map((item) => [item.id, kindOf(item)]);
  return new Map([
    ...all(graph.schemas, () => 'schema'),
    ...all(graph.extensions, () => 'extension'),
    ...all(graph.types, ({ kind }) => kind),
    ...all(graph.sequences, () => 'sequence'),
    ...all(graph.views, ({ materialized }) => (materialized ? 'materialized view' : 'view')),
    ...all(graph.functions, ({ kind }) => kind),
    ...all(graph.triggers, () => 'trigger'),
    ...all(graph.policies, () => 'policy'),
    ...all(graph.publications, () => 'publication'),
    ...all(graph.defaultPrivileges, () => 'default privileges'),
    ...all(graph.others, ({ kind }) => kind.toLowerCase()),
  ]);
}

export function objectEntries({ current, desired, ops }: Comparison): PlanObjectEntry[] {
  const [before, after] = [kindsIn(current), kindsIn(desired)];
  const kindOf = (id = ''): string | undefined => after.get(id) ?? before.get(id);
  const groups = new Map<string, MigrationOp[]>();
  for (const op of ops) {
    // A materialized view's index and a domain's constraint count as changes to what they are on.
    const id = [op.objectId, op.table ?? op.objectId.replace(/\.[^.]*$/, '')].find(kindOf);
    if (id !== undefined) append(groups, id, op);
  }
  const entries = [...groups].map(([id, own]): PlanObjectEntry => {
    const isDropped = own.some(({ kind, objectId }) => objectId === id && /^drop(?!Default|NotNull)/.test(kind));
    const action = !before.has(id) ? 'create' : !after.has(id) ? 'drop' : isDropped ? 'recreate' : 'alter';
    return { kind: kindOf(id) ?? '', qualifiedName: id, action, risk: riskOfOps(own) };
  });
  return sortedBy(entries, ({ qualifiedName }) => qualifiedName);
}
