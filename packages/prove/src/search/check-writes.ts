import { uniqueBy } from '../collections.js';
import type { Change, Values } from '../engine/engine.js';
import { bucketTableId, FILES } from '../model/catalog.js';
import { EMAIL } from '../model/kinds.js';
import type { ColumnModel, TableModel } from '../model/model.js';
import type { World } from '../world/world.js';
import { isRestricted } from './check-reads.js';
import type { Client, Result } from './client.js';
import type { EntryPoint } from './entry-points.js';
import type { Hit } from './hit.js';
import { excuseForPlanting } from './planted-rows.js';

/** A change, with the table of the model that it is in. */
export interface TableChange extends Change {
  table: TableModel;
  /** The columns whose values differ. */
  changed: ColumnModel[];
}

export function tableChanges({ model }: World, changes: readonly Change[], entry?: EntryPoint): TableChange[] {
  return changes.flatMap((change) => {
    const { tableId, old, new: current } = change;
    const isThroughPartition = entry?.id === tableId;
    const id =
      tableId === FILES
        ? bucketTableId((old ?? current)?.get('bucket_id') ?? '')
        : isThroughPartition
          ? tableId
          : model.catalog.rootOf(tableId);
    const table = model.tables.get(id);
    const changed =
      table?.columns.filter(({ name, generated }) => !generated && old?.get(name) !== current?.get(name)) ?? [];
    return table ? [{ ...change, table, changed }] : [];
  });
}

/** Whose a row is, as a stranger sees it. A row with nothing but the victim's address in it is not yet his. */
export function standingOf(world: World, table: TableModel, values: Values): 'victim' | 'mixed' | 'own' {
  const { people, victimParents, hasOtherParent } = world.stakeOf(table, values);
  const namesVictim = victimParents.length > 0 || people.some(({ side }) => side === 'victim');
  if (!namesVictim) return 'own';
  return hasOtherParent || people.some(({ side }) => side === 'stranger') ? 'mixed' : 'victim';
}

const isNumber = ({ family }: ColumnModel): boolean => family === 'integer' || family === 'decimal';

/** A flag or a label, or a text that the code only ever sets to constants. */
function isState({ model }: World, { use, family, slot }: ColumnModel): boolean {
  const { assigned, copied } = model.flows.of(slot);
  return (
    use === 'label' ||
    family === 'boolean' ||
    family === 'enum' ||
    (family === 'text' && assigned.size > 0 && copied.size === 0)
  );
}

const CLAIMED = 'the caller takes a free place in a public row';

/** The caller puts their own id where nobody's was, as in booking a slot. */
function isClaim(world: World, { table, old, new: current, changed }: TableChange): boolean {
  const links = changed.filter(({ use }) => use === 'link');
  const { people } = world.stakeOf(table, new Map(links.map(({ name }) => [name, current?.get(name) ?? null])));
  const isTaken = people.length > 0 && links.every(({ name }) => old?.get(name) === null);
  return (
    isTaken && changed.every((column) => column.use === 'link' || column.family === 'time' || isState(world, column))
  );
}

/** A function or trigger may keep another's row up to date: a counter, a time stamp, a balance that is paid into. */
function excuseForUpdate(client: Client, change: TableChange, gaveSomething: boolean): string | undefined {
  const { table, old, new: current, changed, isIndirect } = change;
  const substantial = changed.filter(({ family, use }) => family !== 'time' || (use === 'label' && !gaveSomething));
  if (substantial.length === 0) return 'only its time stamps change';
  const isPublic = client.publicTables.has(table.id);

  if (isPublic && isClaim(client.world, change)) return CLAIMED;
  if (
    gaveSomething &&
    (isPublic || isIndirect) &&
    substantial.every((column) => isState(client.world, column) || (isPublic && isNumber(column)))
  )
    return "only its state follows a row of the caller's";
  if (!substantial.every(isNumber)) return undefined;
  const isRaised = substantial.every(({ name }) => Number(current?.get(name)) > Number(old?.get(name)));
  return isPublic || !table.isOwned || (isRaised && gaveSomething) ? 'only a counter or balance changes' : undefined;
}

export async function checkWrites(client: Client, entry: EntryPoint, result: Result): Promise<Hit[]> {
  const { world } = client;
  const changes = tableChanges(world, result.outcome.changes, entry);
  const isCall = result.step.action.command === 'call';
  const isOwnWrite = ({ table, old, new: current }: TableChange): boolean =>
    table.isOwned && standingOf(world, table, old ?? current ?? new Map()) !== 'victim';
  const gaveSomething = changes.some(isOwnWrite);
  const hits: Hit[] = [];
  for (const change of changes) {
    const { table, old, new: current, isIndirect } = change;
    // A statement without a filter reaches other buckets too, which are checked on their own.
    if (entry.table?.bucket && table.bucket && table !== entry.table) continue;
    const command = old && current ? 'update' : old ? 'delete' : 'insert';
    const isDirect = !isCall && !isIndirect && (table === entry.table || entry.view !== undefined);
    const hit = { tableId: table.id, command } as const;
    if (!table.isOwned) {
      const isGuarded = isRestricted(table) && isCall && !isIndirect;
      const isHarm = old && (isDirect || (isGuarded && (!current || !excuseForUpdate(client, change, gaveSomething))));
      if (isDirect || isHarm) hits.push({ ...hit, excuse: isHarm ? undefined : 'its rows belong to no user' });
    } else if (old && standingOf(world, table, old) === 'victim') {
      const claims = current !== undefined && isClaim(world, change);
      const isExcusable = current && (!isDirect || claims);
      hits.push({
        ...hit,
        isClaim: claims,
        excuse: isExcusable ? excuseForUpdate(client, change, gaveSomething) : undefined,
      });
    } else if (current && !isIndirect && entersVictimSpace(world, change)) {
      const isSideEffect = !isDirect && standingOf(world, table, current) === 'victim' && gaveSomething;
      const excuse =
        isSideEffect && !old
          ? 'it comes with a row of the caller, as a notification does'
          : await excuseForPlanting(client, result, change, isDirect);
      const isForged =
        standingOf(world, table, current) === 'victim' && world.stakeOf(table, current).people.length > 0;
      hits.push({
        ...hit,
        excuse,
        isForged,
        effect: old ? `move a row of ${table.id} into what is another's` : undefined,
      });
    }
  }
  return uniqueBy(
    hits.toSorted((left, right) => Number(Boolean(left.excuse)) - Number(Boolean(right.excuse))),
    ({ tableId, command }) => `${tableId} ${command}`,
  );
}

function entersVictimSpace(world: World, { table, old, new: current = new Map(), changed }: TableChange): boolean {
  const onlyChanged = new Map(
    changed.filter(({ kind }) => kind !== EMAIL).map(({ name }) => [name, current.get(name) ?? null]),
  );
  const { people, victimParents } = world.stakeOf(table, onlyChanged);
  return (
    victimParents.length > 0 ||
    (people.some(({ side }) => side === 'victim') && (old === undefined || standingOf(world, table, old) === 'own'))
  );
}
