import type { Column, Dependency, Table, View } from '@sbtools/schema';
import type { FoldState } from '../state/fold-state.js';

export type Relation = Table | View;

export const isView = (relation: Relation): relation is View => 'materialized' in relation;

export const entryOf = (relation: Relation): { kind: 'view'; object: View } | { kind: 'table'; object: Table } =>
  isView(relation) ? { kind: 'view', object: relation } : { kind: 'table', object: relation };

export const referenceOf = (relation: Relation): Dependency => ({
  kind: isView(relation) ? 'view' : 'table',
  id: relation.id,
});

/** The relation as it is now, after changes to it. */
export function current<Kind extends Relation>({ store }: FoldState, relation: Kind): Kind {
  return (store.get(isView(relation) ? 'view' : 'table', relation.id) as Kind | undefined) ?? relation;
}

export function changeRelation<Kind extends Relation>(state: FoldState, relation: Kind, patch: Partial<Kind>): Kind {
  return state.change(
    isView(relation) ? 'view' : 'table',
    current(state, relation),
    patch as Partial<Relation>,
  ) as Kind;
}

export const replaceNamed = <Item extends { name: string }>(
  items: readonly Item[],
  name: string,
  edit: (item: Item) => Item,
): Item[] => items.map((item) => (item.name === name ? edit(item) : item));

export function changeColumn(
  state: FoldState,
  relation: Relation,
  name: string,
  edit: (column: Column) => Partial<Column>,
): undefined {
  const columns = replaceNamed(current(state, relation).columns, name, (column) => ({
    ...column,
    ...edit(column),
    changedAt: state.here,
  }));
  changeRelation(state, relation, { columns });
}

/** A table and, unless `only`, everything below it. */
export function withDescendants(state: FoldState, table: Table, only?: boolean): Table[] {
  const found = new Map([[table.id, table]]);
  if (only) return [table];
  for (const id of found.keys()) for (const child of state.catalog.children(id)) found.set(child.id, child);
  return [...found.values()];
}

export function editOptions(
  options: Record<string, string> | undefined,
  set: Record<string, string> = {},
  reset: readonly string[] = [],
): Record<string, string> | undefined {
  const entries = Object.entries({ ...options, ...set }).filter(([name]) => !reset.includes(name));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
