import { unfinishedChanges } from '@sbtools/migrate/change-column';
import { byId, byName, type Rename, renameFlag } from '@sbtools/migrate/diff';
import { objectId, type SchemaGraph, sortedBy, type Table } from '@sbtools/schema';
import type { RenameHint } from '@sbtools/sdk';

export interface TableHint extends RenameHint {
  /** The id of the table or enum, as it is now. */
  holder: string;
}

/** Past this many pairs only names and identical columns are matched, which keeps the search linear. */
const MAX_PAIRS = 10_000;

const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
const isCaseOnly = (from: string, to: string): boolean => from.toLowerCase() === to.toLowerCase();
const resembles = (left: string, right: string): boolean =>
  plain(left).includes(plain(right)) || plain(right).includes(plain(left));

/** The best pairs first, each item used once. A score of 0 is no pair. */
function bestPairs<Item>(
  candidates: readonly (readonly [Item, Item])[],
  score: (old: Item, next: Item) => number,
): [Item, Item][] {
  const used = new Set<Item>();
  return candidates
    .map(([old, next]) => ({ old, next, points: score(old, next) }))
    .filter(({ points }) => points > 0)
    .sort((left, right) => right.points - left.points)
    .flatMap(({ old, next }): [Item, Item][] =>
      used.has(old) || used.has(next) || !used.add(old).add(next) ? [] : [[old, next]],
    );
}

const allPairs = <Item>(left: readonly Item[], right: readonly Item[]): [Item, Item][] =>
  left.flatMap((old) => right.map((next): [Item, Item] => [old, next]));

function columnRenames(current: SchemaGraph, before: Table, after: Table, approved: readonly Rename[]): Rename[] {
  const own = approved.filter(
    ({ kind, schema, parent }) => kind === 'column' && schema === before.schema && parent === before.name,
  );
  // A column that sbt change-column has copied has its new name already.
  const copied = unfinishedChanges(current, before).flatMap(({ old, name }) => [old.name, name]);
  const settled = new Set([...copied, ...own.flatMap(({ from, to }) => [from, to])]);
  const onlyIn = (table: Table, other: Table): Table['columns'] => {
    const others = byName(other.columns);
    return table.columns.filter(
      ({ name, inherited, generated }) => !others.has(name) && !settled.has(name) && !inherited && !generated,
    );
  };
  return bestPairs(allPairs(onlyIn(before, after), onlyIn(after, before)), (old, next) => {
    if (isCaseOnly(old.name, next.name)) return 100;
    const points = 2 * Number(old.type === next.type) + 2 * Number(resembles(old.name, next.name));
    return points && points + Number(before.columns.indexOf(old) === after.columns.indexOf(next));
  }).map(([old, next]) => ({
    kind: 'column',
    schema: before.schema,
    parent: before.name,
    from: old.name,
    to: next.name,
  }));
}

const columnsOf = ({ columns }: Table): string[] => columns.map(({ name, type }) => `${name} ${type}`).sort();

function similarity(old: Table, next: Table): number {
  const isMove = old.schema !== next.schema;
  if (isCaseOnly(old.name, next.name) && !isMove) return 100;
  // Partitions all look alike, and come and go with the calendar.
  if ((old.partitionOf || next.partitionOf) && old.name !== next.name) return 0;
  const wanted = new Set(columnsOf(next));
  const shared = columnsOf(old).filter((column) => wanted.has(column)).length;
  const points = shared / Math.max(old.columns.length, wanted.size, 1) + (resembles(old.name, next.name) ? 0.25 : 0);
  if (isMove && old.name === next.name) return shared > 0 ? 1 + points : 0;
  return points >= (isMove ? 1 : 0.6) ? points - (isMove ? 0.5 : 0) : 0;
}

function tableRenames(removed: Table[], added: Table[]): Rename[] {
  const matching = (keyOf: (table: Table) => string): [Table, Table][] => {
    const index = new Map(added.map((table) => [keyOf(table), table]));
    return removed.flatMap((old) => allPairs([old], [index.get(keyOf(old)) ?? []].flat()));
  };
  const candidates =
    removed.length * added.length <= MAX_PAIRS
      ? allPairs(removed, added)
      : [
          ...matching(({ id }) => id.toLowerCase()),
          ...matching(({ name }) => name),
          ...matching((table) => `${table.schema} ${columnsOf(table)}`),
        ];
  return bestPairs(candidates, similarity).map(([old, next]) => ({
    kind: 'table',
    schema: old.schema,
    from: old.name,
    to: next.name,
    ...(old.schema !== next.schema && { toSchema: next.schema }),
  }));
}

function toHint(rename: Rename, approved: boolean): TableHint {
  const { kind, schema, parent, from, toSchema } = rename;
  const to = toSchema === undefined ? rename.to : objectId(toSchema, rename.to);
  const loss = kind === 'table' ? 'its rows' : 'its values';
  return {
    kind: isCaseOnly(from, to) ? 'case-only' : 'suspected-rename',
    from,
    to,
    approved,
    notes: approved
      ? 'It is renamed and keeps its data. Clients that use the old name break.'
      : `Unless this is approved, the ${kind} is dropped with ${loss}.`,
    subject: kind,
    flag: renameFlag(rename),
    holder: objectId(schema, parent ?? from),
  };
}

/** The approved renames, and the drops and additions that look like further ones. */
export function findRenameHints(current: SchemaGraph, desired: SchemaGraph, approved: readonly Rename[]): TableHint[] {
  const wanted = byId(desired.tables);
  const newIds = new Map(
    approved
      .filter(({ kind }) => kind === 'table')
      .map(({ schema, from, to, toSchema = schema }) => [objectId(schema, from), objectId(toSchema, to)]),
  );
  const successorOf = ({ id }: Table): Table | undefined => wanted.get(newIds.get(id) ?? id);
  const successors = new Set(current.tables.map(successorOf));
  const holdsRows = ({ kind }: Table): boolean => kind !== 'foreign';
  const suspected = [
    ...tableRenames(
      current.tables.filter((table) => !successorOf(table) && holdsRows(table)),
      desired.tables.filter((table) => !successors.has(table) && holdsRows(table)),
    ),
    ...current.tables.flatMap((table) => {
      const successor = successorOf(table);
      return successor ? columnRenames(current, table, successor, approved) : [];
    }),
  ];
  const hints = [
    ...approved.map((rename) => toHint(rename, true)),
    ...suspected.map((rename) => toHint(rename, false)),
  ];
  return sortedBy(hints, ({ flag }) => flag);
}

export const withoutHolder = ({ holder: _holder, ...hint }: TableHint): RenameHint => hint;
