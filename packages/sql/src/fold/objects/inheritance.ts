import { objectId, type Table } from '@sbtools/schema';
import { boundFields, implied } from '../binding/bound-sql.js';
import type { FoldState } from '../state/fold-state.js';
import { counterpartIn, inheritConstraint } from './constraints.js';
import { inheritIndex } from './indexes.js';
import { changeRelation, current } from './members.js';
import { inheritTrigger } from './triggers.js';

type Parents = Pick<Table, 'partitionOf' | 'inherits' | 'ofType'>;

/** A table's parents and type, with the dependencies on them. */
export function parentFields(
  state: FoldState,
  { partitionOf, inherits, ofType }: Parents,
): Parents & Pick<Table, 'dependsOn'> {
  const parents = [...(partitionOf ? [partitionOf.table] : []), ...(inherits ?? [])];
  const type = ofType === undefined ? undefined : state.catalog.bindType(ofType).dependency;
  const sql = implied([...parents.map((id) => ({ kind: 'table' as const, id })), type]);
  return { partitionOf, inherits: inherits?.length ? inherits : undefined, ofType, ...boundFields({ implied: sql }) };
}

/** Copies a parent's constraints to a new child, and to a partition also its indexes and triggers. */
export function inheritMembers(state: FoldState, parent: Table, child: Table): undefined {
  if (child.partitionOf) {
    for (const index of parent.indexes) inheritIndex(state, index, parent, child);
    for (const trigger of state.catalog.triggers(parent.id)) inheritTrigger(state, trigger, parent, child);
  }
  for (const constraint of parent.constraints) inheritConstraint(state, constraint, parent, child);
}

export function attachPartition(state: FoldState, parent: Table, child: Table, bound: string): undefined {
  const identityOf = (name: string): Table['columns'][number]['identity'] =>
    state.version >= 17 ? parent.columns.find((column) => column.name === name)?.identity : undefined;
  const columns = child.columns.map((column) => ({ ...column, inherited: true, identity: identityOf(column.name) }));
  const partitionOf = { table: parent.id, bound };
  inheritMembers(
    state,
    parent,
    changeRelation(state, child, { ...parentFields(state, { ...child, partitionOf }), columns }),
  );
}

/** DETACH PARTITION and NO INHERIT: what came from the parent becomes the table's own. */
export function leaveParent(state: FoldState, parent: Table, known: Table): undefined {
  const child = current(state, known);
  const inherits = child.inherits?.filter((id) => id !== parent.id);
  const stillInherits = (name: string): boolean =>
    inherits?.some((id) => state.catalog.table(id)?.columns.some((column) => column.name === name)) ?? false;
  const shared = parent.constraints.map((constraint) => counterpartIn(child, constraint));
  const parentIndexes = parent.indexes.map((index) => objectId(parent.schema, index.name));
  changeRelation(state, child, {
    ...parentFields(state, { inherits, ofType: child.ofType }),
    columns: child.columns.map((column) =>
      stillInherits(column.name)
        ? column
        : { ...column, inherited: undefined, identity: child.partitionOf ? undefined : column.identity },
    ),
    constraints: child.constraints.map((each) => (shared.includes(each) ? { ...each, inherited: undefined } : each)),
    indexes: child.indexes.map((each) =>
      parentIndexes.includes(each.parent ?? '') ? { ...each, parent: undefined } : each,
    ),
  });
  for (const trigger of state.catalog.triggers(child.id))
    if (trigger.inherited) state.store.remove('trigger', trigger.id);
}
