import type { Column, Table } from '@sbtools/schema';
import { type Catalog, USERS } from './catalog.js';
import {
  columnSlot,
  type Flows,
  identifiesCaller,
  isChosenByCaller,
  isWithin,
  SETTINGS,
  type Slot,
  USER_EMAIL,
  USER_ID,
} from './flows.js';

/** What a value identifies. It is named after the slot that such values come from: a key, or failing that any holder. */
export type Kind = Slot;

export const USER: Kind = columnSlot(USERS, 'id');
export const EMAIL: Kind = columnSlot(USERS, 'email');

export interface ColumnOf {
  table: Table;
  column: Column;
}

export const uniqueKeysOf = ({ constraints, indexes }: Table): string[][] => [
  ...constraints.filter(({ type }) => type === 'primary_key' || type === 'unique').map(({ columns }) => columns),
  ...indexes.filter(({ unique, predicate }) => unique && !predicate).map(({ columns }) => columns),
];

export const primaryKeyOf = ({ constraints }: Table): string[] =>
  constraints.find(({ type }) => type === 'primary_key')?.columns ?? [];

export const isUniqueColumn = ({ table, column }: ColumnOf): boolean =>
  uniqueKeysOf(table).some((key) => key.length === 1 && key[0] === column.name);

function foreignKeys(catalog: Catalog): Map<Slot, Slot> {
  const targets = new Map<Slot, Slot>();
  for (const table of catalog.tables.values()) {
    for (const { columns, references } of table.constraints.toSorted((a, b) => b.columns.length - a.columns.length)) {
      for (const [index, name] of references ? columns.entries() : []) {
        const slot = columnSlot(catalog.rootOf(table.id), name);
        const target = columnSlot(catalog.rootOf(references?.table ?? ''), references?.columns[index] ?? '');
        if (slot !== target) targets.set(slot, target);
      }
    }
  }
  return targets;
}

/**
 * Works out what each column, argument and claim identifies. Foreign keys are believed first. Where there is none, a
 * slot takes the kind of what the code compares it with, so one wrong comparison cannot merge two declared kinds.
 */
export function inferKinds(
  catalog: Catalog,
  flows: Flows,
  columns: ReadonlyMap<Slot, ColumnOf>,
  filePaths: readonly Slot[],
): Map<Slot, Kind> {
  const kinds = new Map<Slot, Kind>([
    [USER, USER],
    [USER_ID, USER],
    [EMAIL, EMAIL],
    [USER_EMAIL, EMAIL],
    ...filePaths.map((slot) => [slot, slot] as const),
  ]);
  const targets = foreignKeys(catalog);
  const rootOf = (slot: Slot, seen = new Set<Slot>()): Slot => {
    const target = targets.get(slot);
    return target === undefined || seen.has(target) ? slot : rootOf(target, seen.add(slot));
  };
  const referenced = new Set([...targets.keys()].map((slot) => rootOf(slot)));
  const familyOf = (slot: Slot): string => catalog.familyOf(columns.get(slot)?.column.type ?? 'text');
  const canIdentify = (slot: Slot): boolean =>
    ['uuid', 'text', 'integer'].includes(familyOf(slot)) &&
    (flows.of(slot).tested.size === 0 || familyOf(slot) === 'uuid');
  const isPrimaryKey = (slot: Slot): boolean => {
    const found = columns.get(slot);
    return found !== undefined && primaryKeyOf(found.table).join('\0') === found.column.name;
  };
  const holdsUserId = (slot: Slot): boolean =>
    flows.neighbours(slot).some((other) => other === USER_ID || other === USER);

  const heldForUser = new Set([...columns.keys()].filter(holdsUserId).map((slot) => rootOf(slot)));
  const hasOtherUserColumn = (slot: Slot): boolean => {
    const { table } = columns.get(slot) ?? {};
    const others = table?.columns.map(({ name }) => columnSlot(table.id, name)).filter((other) => other !== slot);
    return others?.some((other) => rootOf(other) === USER && holdsUserId(other)) ?? false;
  };
  for (const slot of new Set([...referenced, ...[...columns.keys()].filter(isPrimaryKey)])) {
    if (kinds.has(slot) || targets.has(slot)) continue;
    const isUser = heldForUser.has(slot) && familyOf(slot) !== 'integer' && !hasOtherUserColumn(slot);
    const isEmail = flows.neighbours(slot).some((other) => other === USER_EMAIL || other === EMAIL);
    if (referenced.has(slot) || canIdentify(slot)) kinds.set(slot, isUser ? USER : isEmail ? EMAIL : slot);
  }
  for (const slot of targets.keys()) kinds.set(slot, kinds.get(rootOf(slot)) ?? rootOf(slot));

  function spread(from: Slot[]): void {
    for (const slot of from) {
      const kind = kinds.get(slot) ?? slot;
      for (const other of flows.neighbours(slot)) {
        const isColumn = columns.has(other);
        // An address is often copied into a display name, which makes that no address.
        const isMixed = kind === EMAIL && isColumn && !flows.of(other).compared.has(slot) && hasOtherSource(other);
        if (kinds.has(other) || isMixed || (isColumn && !canIdentify(other))) continue;
        kinds.set(other, kind);
        from.push(other);
      }
    }
  }
  const hasOtherSource = (slot: Slot): boolean => [...flows.of(slot).copied].some(isChosenByCaller);
  spread([...kinds.keys()]);

  const hasOwner = ({ table }: ColumnOf): boolean =>
    table.columns
      .map(({ name }) => columnSlot(table.id, name))
      .some((slot) => kinds.has(slot) && kinds.get(slot) !== slot);
  // A tenant may have no table: then only comparisons show that two columns, or a column and a claim, hold one.
  const isShared = (slot: Slot): boolean =>
    [...flows.of(slot).compared].some((other) => {
      const [own, theirs] = [columns.get(slot), columns.get(other)];
      // What the caller sends is a password rather than an id, if the database makes it up or only some rows have one.
      const mayBeToken = own !== undefined && (isUniqueColumn(own) || own.column.default !== undefined);
      if (isChosenByCaller(other)) return !mayBeToken && !(own?.column.nullable && hasOwner(own));
      if (identifiesCaller(other)) return true;
      if (theirs) return own?.table !== theirs.table && canIdentify(other) && !flows.of(slot).isOrdered;
      return familyOf(slot) === 'uuid' && own !== undefined && !mayBeToken && !hasOwner(own);
    });
  const uniqueFirst = [...columns].sort(([, a], [, b]) => Number(isUniqueColumn(b)) - Number(isUniqueColumn(a)));
  for (const [slot] of uniqueFirst) {
    if (kinds.has(slot) || !canIdentify(slot) || !isShared(slot)) continue;
    kinds.set(slot, slot);
    spread([slot]);
  }
  return withUserSetting(kinds, columns);
}

/** Outside Supabase the caller is known by settings. The one for the lowest table stands for the user. */
function withUserSetting(kinds: Map<Slot, Kind>, columns: ReadonlyMap<Slot, ColumnOf>): Map<Slot, Kind> {
  if (columns.has(USER)) return kinds;
  const set = [...kinds].flatMap(([slot, kind]) => (isWithin(slot, SETTINGS) && kind !== USER ? kind : []));
  const refersToOther = (kind: Kind): boolean => {
    const { table } = columns.get(kind) ?? {};
    const held = table?.columns.map(({ name }) => kinds.get(columnSlot(table.id, name))) ?? [];
    return set.some((other) => other !== kind && held.includes(other));
  };
  const holders = (kind: Kind): number => [...kinds.values()].filter((each) => each === kind).length;
  const user = set.find(refersToOther) ?? set.toSorted((a, b) => holders(a) - holders(b))[0];
  const hasUserClaim = holders(USER) > 2;
  return hasUserClaim ? kinds : new Map([...kinds].map(([slot, kind]) => [slot, kind === user ? USER : kind]));
}
