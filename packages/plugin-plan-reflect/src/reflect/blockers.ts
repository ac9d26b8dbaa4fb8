import { append } from '@sbtools/migrate/diff';
import type { MigrationOp } from '@sbtools/migrate/operations';
import { type Dependency, type SchemaGraph, sortedBy } from '@sbtools/schema';
import type { PlanTableEntry } from '@sbtools/sdk';

type Blocker = PlanTableEntry['blockingDependencies'][number];

const placeOf = ({ id, column }: Pick<Dependency, 'id' | 'column'>): string =>
  column === undefined ? id : `${id}.${column}`;

/** Gives, for some columns or a table, the objects that the plan has to drop or redefine because they rest on them. */
export function blockerFinder(
  current: SchemaGraph,
  ops: readonly MigrationOp[],
): (ids: readonly string[]) => Blocker[] {
  const idsOf = (pattern: RegExp): Set<string> =>
    new Set(ops.filter(({ kind }) => pattern.test(kind)).map(({ objectId }) => objectId));
  const [dropped, made, redefined] = [idsOf(/^drop/), idsOf(/^(create|add)/), idsOf(/^(replace|alterPolicy)/)];
  const dependants = new Map<string, Blocker[]>();
  function register(kind: string, id: string, dependsOn: readonly Dependency[] = []): void {
    if (!dropped.has(id) && !redefined.has(id)) return;
    const details = !dropped.has(id) ? 'redefined' : made.has(id) ? 'dropped and recreated' : 'dropped';
    for (const place of new Set(dependsOn.flatMap((dependency) => [placeOf(dependency), dependency.id]))) {
      append(dependants, place, { kind, qualifiedName: id, details });
    }
  }
  for (const { id, materialized, dependsOn } of current.views)
    register(materialized ? 'materialized view' : 'view', id, dependsOn);
  for (const { id, kind, dependsOn } of current.functions) register(kind, id, dependsOn);
  for (const { id, dependsOn } of current.policies) register('policy', id, dependsOn);
  for (const { id, dependsOn } of current.triggers) register('trigger', id, dependsOn);
  for (const { id, kind, dependsOn } of current.others) register(kind.toLowerCase(), id, dependsOn);
  for (const table of current.tables) {
    for (const { name, references, dependsOn = [] } of table.constraints) {
      if (references)
        register(
          'foreign key',
          `${table.id}.${name}`,
          dependsOn.filter(({ id }) => id !== table.id),
        );
    }
  }
  return (ids) => {
    const found = new Map<string, Blocker>();
    const queue = new Set(ids);
    for (const id of queue) {
      for (const blocker of dependants.get(id) ?? []) {
        found.set(blocker.qualifiedName, blocker);
        if (blocker.details !== 'redefined') queue.add(blocker.qualifiedName);
      }
    }
    return sortedBy(found.values(), ({ qualifiedName }) => qualifiedName);
  };
}
