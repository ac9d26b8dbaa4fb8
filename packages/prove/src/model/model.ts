import type { Column, Routine, Table, View } from '@sbtools/schema';
import type { Catalog, TypeFamily } from './catalog.js';
import type { Flows, Slot, Usage } from './flows.js';
import type { Kind } from './kinds.js';
import type { PolicyModel } from './policies.js';

export const COMMANDS = ['select', 'insert', 'update', 'delete'] as const;
export type Command = (typeof COMMANDS)[number];

export interface ColumnModel extends Column {
  slot: Slot;
  family: TypeFamily;
  /**
   * - `key`: identifies its own row.
   * - `link`: names a person, a tenant or another row that someone owns.
   * - `label`: a role, state, flag or date that the code branches on.
   * - `structured`: a path or JSON whose parts the code looks at.
   * - `content`: the rest, which is what there is to leak.
   */
  use: 'key' | 'link' | 'label' | 'structured' | 'content';
  kind?: Kind;
  /** The values of a label that the code or the type tells apart. */
  labels: (string | null)[];
}

/** A table, or the files of one Storage bucket. */
export interface TableModel {
  id: string;
  table: Table;
  bucket?: { id: string; isPublic: boolean | undefined };
  columns: ColumnModel[];
  links: ColumnModel[];
  policies: PolicyModel[];
  /** What its policies and triggers use. */
  usage: Usage;
  /** Its rows belong to a person or a tenant. */
  isOwned: boolean;
  /** It has at most one row for each person, such as a profile. */
  isPerPerson: boolean;
  /** Its rows are the tenants. */
  isTenant: boolean;
  /** The code looks the caller up in it to decide on access: memberships, shares, profiles, lists of administrators. */
  grantsAccess: boolean;
}

export interface ViewModel {
  id: string;
  view: View;
  usage: Usage;
  /** The slots that each column shows. */
  shown: Map<string, Slot[]>;
}

export interface RoutineModel {
  id: string;
  routine: Routine;
  usage: Usage;
}

/** A schema, with whose its rows are. */
export interface Model {
  catalog: Catalog;
  flows: Flows;
  /** Parents come before the tables that refer to them. */
  tables: Map<string, TableModel>;
  views: ViewModel[];
  routines: RoutineModel[];
  columns: Map<Slot, ColumnModel>;
  /** The table that each column's slot is in. */
  tableOf: Map<Slot, TableModel>;
  kinds: Map<Slot, Kind>;
  /** The kinds whose values belong to someone. */
  ownedKinds: Set<Kind>;
  /** The kinds that name a person: the user id, the address, and the keys of tables with one row for each. */
  personKinds: Set<Kind>;
  tenantKinds: Set<Kind>;
  /** Keys that work as passwords, and so are never guessed. */
  secretKinds: Set<Kind>;
  /** Every slot that any code looks at. */
  usedSlots: Set<Slot>;
}

export const isSignificant = ({ use }: ColumnModel): boolean =>
  use === 'link' || use === 'label' || use === 'structured';

/** Some code tests the column or passes its value on, rather than only filling it in. */
export function decides({ usedSlots, flows }: Model, column: ColumnModel): boolean {
  const { compared, copiedTo, isNullTested } = flows.of(column.slot);
  const isRead = column.use !== 'link' || compared.size + copiedTo.size > 0 || Boolean(isNullTested);
  return isSignificant(column) && usedSlots.has(column.slot) && isRead;
}

export const isPersonLink = ({ personKinds }: Model, { kind }: ColumnModel): boolean => personKinds.has(kind ?? '');

/** The tables that a table's rows hang from, other than people's own. */
export const parentsOf = (model: Model, table: TableModel): TableModel[] =>
  table.links.flatMap((link) => {
    const parent = isPersonLink(model, link) ? undefined : model.tableOf.get(link.kind ?? '');
    return parent && parent !== table && model.columns.get(link.kind ?? '')?.use === 'key' ? [parent] : [];
  });
