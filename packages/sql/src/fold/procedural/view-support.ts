import type { Table, View } from '@sbtools/schema';
import type { FoldState } from '../state/fold-state.js';
import type { Stored } from '../state/store.js';
import { Oid, type Value } from './values.js';

/** The values that a query requires of a view's columns. They only narrow the search; the query still filters. */
export type Hints = ReadonlyMap<string, Value>;

/** The rows of one of PostgreSQL's catalogs or views. A column that a row lacks is unknown. */
export type CatalogView = (state: FoldState, hints: Hints) => Record<string, Value | undefined>[];

type NamedKind = 'table' | 'view' | 'sequence' | 'type' | 'function' | 'policy' | 'trigger';

/** The objects of a kind that may match: by the first of these columns that has a hint, or else all of them. */
export function candidates<Kind extends NamedKind>(
  { store }: FoldState,
  kind: Kind,
  hints: Hints,
  ...columns: string[]
): Stored[Kind][] {
  const hint = columns
    .map((column) => hints.get(column))
    .find((value) => typeof value === 'string' || value instanceof Oid);
  if (typeof hint === 'string') return store.find('name', hint, kind);
  if (!(hint instanceof Oid)) return store.all(kind);
  const object = store.get(kind, hint.id);
  return object ? [object] : [];
}

export const relations = (state: FoldState, hints: Hints, ...columns: string[]): (Table | View)[] => [
  ...candidates(state, 'table', hints, ...columns),
  ...candidates(state, 'view', hints, ...columns),
];

/** The relations that may have an index or a constraint of the name that a column asks for. */
export function holders(state: FoldState, hints: Hints, memberColumn: string, ...columns: string[]): (Table | View)[] {
  const hint = hints.get(memberColumn);
  const name = hint instanceof Oid ? hint.id.slice(hint.id.indexOf('.') + 1) : hint;
  if (typeof name !== 'string') return relations(state, hints, ...columns);
  const { store } = state;
  return [
    ...new Set([
      ...store.find('constraint', name, 'table'),
      ...store.find('index', name, 'table'),
      ...store.find('index', name, 'view'),
    ]),
  ];
}

/** The policies or triggers that may match, by their own name or by their table. */
export function attached<Kind extends 'policy' | 'trigger'>(
  state: FoldState,
  kind: Kind,
  hints: Hints,
  nameColumn: string,
  tableColumn: string,
): Stored[Kind][] {
  if (!hints.has(tableColumn)) return candidates(state, kind, hints, nameColumn);
  return relations(state, hints, tableColumn).flatMap(({ id }) => state.store.find('on', id, kind));
}
