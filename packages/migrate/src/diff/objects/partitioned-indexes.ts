import { type Constraint, objectId, type Table } from '@sbtools/schema';
import { hasIndex, type IndexedGraph } from '../indexed-graph.js';

/** The parent's constraint that a partition's is a copy of. Identical constraints are paired in order of name. */
export function parentConstraintOf(partition: Table, copy: Constraint, parent: Table): Constraint | undefined {
  if (!copy.inherited) return undefined;
  const isSame = ({ definition }: Constraint): boolean => definition === copy.definition;
  const position = partition.constraints.filter((each) => each.inherited && isSame(each)).indexOf(copy);
  const candidates = parent.constraints.filter(isSame);
  return candidates[position] ?? candidates[0];
}

interface Member {
  name: string;
  isConstraint: boolean;
  invalid: boolean;
}

/** The index or key of a partition that is attached to the parent's index of this name. */
function memberIn(partition: Table, parent: Table, name: string): Member | undefined {
  const id = objectId(parent.schema, name);
  const index = partition.indexes.find((each) => each.parent === id);
  if (index) return { name: index.name, isConstraint: false, invalid: index.invalid ?? false };
  const key = partition.constraints.find(
    (each) => hasIndex(each) && (each.parentIndex === id || parentConstraintOf(partition, each, parent)?.name === name),
  );
  return key && { name: key.name, isConstraint: true, invalid: false };
}

/** The ids of an index and of its members at every level, and whether some partition lacks its member. */
function treeOf(table: Table, name: string, side: IndexedGraph): { ids: string[]; hasGap: boolean } {
  const partitions = table.kind === 'partitioned' ? (side.children.get(table.id) ?? []) : [];
  const branches = partitions.map((partition) => {
    const member = memberIn(partition, table, name);
    return member ? treeOf(partition, member.name, side) : { ids: [], hasGap: partition.kind !== 'foreign' };
  });
  return {
    ids: [objectId(table.schema, name), ...branches.flatMap(({ ids }) => ids)],
    hasGap: branches.some(({ hasGap }) => hasGap),
  };
}

const incompleteIds = new WeakMap<IndexedGraph, Set<string>>();

/**
 * Whether an index or key belongs to a partitioned index that some partition lacks, and that is therefore invalid.
 * ATTACH PARTITION would build the missing member, so these are created after the partitions are attached.
 */
export function isIncomplete({ schema }: Table, name: string, side: IndexedGraph): boolean {
  let ids = incompleteIds.get(side);
  if (!ids) {
    const trees = side.graph.tables
      .filter(({ kind }) => kind === 'partitioned')
      .flatMap((table) =>
        [...table.indexes, ...table.constraints.filter(hasIndex)].map((index) => treeOf(table, index.name, side)),
      );
    ids = new Set(trees.flatMap((tree) => (tree.hasGap ? tree.ids : [])));
    incompleteIds.set(side, ids);
  }
  return ids.has(objectId(schema, name));
}

/** An attached index can be neither dropped nor detached, so to change one, the parent's index has to be recreated. */
export function losesMember(before: Table, after: Table, name: string, from: IndexedGraph, to: IndexedGraph): boolean {
  if (after.kind !== 'partitioned') return false;
  return (to.children.get(after.id) ?? []).some((partition) => {
    const old = from.tables.get(partition.id);
    const wanted = memberIn(partition, after, name);
    if (old?.partitionOf?.table !== after.id) return !wanted && partition.kind !== 'foreign';
    const member = memberIn(old, before, name);
    if (!member) return false;
    if (member.name !== wanted?.name || member.isConstraint !== wanted.isConstraint) return true;
    return (member.invalid && !wanted.invalid) || losesMember(old, partition, member.name, from, to);
  });
}
