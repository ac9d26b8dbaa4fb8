import { getOrAdd } from '../collections.js';
import { withoutTriggers } from '../engine/helpers-sql.js';
import type { ColumnModel, TableModel } from '../model/model.js';
import { isMembership } from '../world/build-world.js';
import { ALICE, BOB, MALLORY, type Person } from '../world/people.js';
import { deleteSql, type Row } from '../world/row.js';
import type { Client } from './client.js';
import { isSubset, keyOf, reachOf } from './reach.js';

/** A column of a membership whose values reach further and less far within the tenant. */
export interface Rank {
  table: TableModel;
  column: ColumnModel;
  /** The stored values that reach something which the lowest member does not. */
  higher: Set<string | null>;
  /** The labels that someone may hold in a tenant of their own, other than the one that Alice has. */
  alternatives: (string | null)[];
}

interface Measured {
  label: string | null;
  stored: string | null;
  reach: Set<string>;
}

const MAX_COLUMNS = 5;

async function rankTable(client: Client, table: TableModel, member: Row): Promise<Rank[]> {
  const { world } = client;
  const entries = client.entries.filter(({ usage }) => usage.reads.has(table.id));
  const columns = table.columns
    .filter(({ use, slot }) => use === 'label' && entries.some(({ usage }) => usage.slots.has(slot)))
    .slice(0, MAX_COLUMNS);
  if (columns.length === 0) return [];
  const reach = (person: Person, column: ColumnModel): Promise<Set<string>> =>
    reachOf(
      client,
      client.actor(person),
      entries.filter(({ usage }) => usage.slots.has(column.slot)),
    );
  const measured = new Map<string, Promise<Set<string>>>();
  const owners = [...world.rowsOf(table, BOB), ...world.rowsOf(table, ALICE)];

  async function measure(column: ColumnModel): Promise<Measured[]> {
    const all: Measured[] = [];
    for (const label of [member.values.get(column.name) ?? null, ...column.labels]) {
      if (!(await world.relabel(member, column, label))) continue;
      const stored = member.values.get(column.name) ?? null;
      const key = JSON.stringify([column.name, columns.map(({ name }) => member.values.get(name))]);
      if (!all.some((each) => each.stored === stored))
        all.push({ label, stored, reach: await getOrAdd(measured, key, () => reach(MALLORY, column)) });
    }
    return all;
  }

  /** On a profile a value may be the operator's rather than a tenant's: then it adds as much for an outsider. */
  async function isWithinTenant(
    column: ColumnModel,
    { label, reach: inside }: Measured,
    lowest: Measured,
  ): Promise<boolean> {
    const [own] = world.rowsOf(table, ALICE);
    if (!own || !table.isPerPerson || isSubset(inside, lowest.reach)) return true;
    const original = own.values.get(column.name) ?? null;
    await world.relabel(own, column, label);
    const outside = await reach(ALICE, column);
    await world.relabel(own, column, original);
    return [...inside].some((key) => !lowest.reach.has(key) && !outside.has(key));
  }

  const ranks = new Map<ColumnModel, Rank & { lowest: Measured }>();
  // A state such as "pending" can hide what a role does, so with several columns each is measured twice.
  for (const column of columns.length > 1 ? [...columns, ...columns] : columns) {
    const all = await measure(column);
    const outsider =
      (await client.after([withoutTriggers(deleteSql(member))], [], () => reach(MALLORY, column))) ?? new Set<string>();
    const bySize = all.toSorted((left, right) => left.reach.size - right.reach.size);
    // Someone who sees no more than the tenant's name, whatever their role, has only been invited.
    const names = entries.flatMap(({ id, table: on }) =>
      on?.isTenant && columns.length > 1 ? keyOf({ objectId: id, command: 'select' }) : [],
    );
    const isMember = (each: Measured): boolean =>
      !isSubset(each.reach, new Set([...outsider, ...names])) ||
      entries.some(
        ({ usage, table: on }) => on && !usage.slots.has(column.slot) && !(on.isTenant && columns.length > 1),
      );
    const lowest = bySize.find(isMember) ?? bySize[0];
    if (!lowest) continue;
    const allowed: Measured[] = [];
    for (const each of all) if (await isWithinTenant(column, each, lowest)) allowed.push(each);
    const highest = allowed.reduce(
      (best, each) => (each.reach.size > best.reach.size ? each : best),
      allowed[0] ?? lowest,
    );
    for (const row of [member, ...owners]) await world.relabel(row, column, highest.label);
    const higher = new Set(all.filter((each) => !isSubset(each.reach, lowest.reach)).map(({ stored }) => stored));
    const alternatives = allowed
      .filter(
        (each) =>
          each !== highest &&
          !isSubset(each.reach, outsider) &&
          (each !== lowest || world.model.flows.of(column.slot).tested.has(each.label ?? '')),
      )
      .map(({ label }) => label);
    ranks.set(column, { table, column, higher, alternatives, lowest });
  }
  for (const { column, lowest } of ranks.values()) await world.relabel(member, column, lowest.label);
  return [...ranks.values()];
}

/** Gives Bob and Alice the highest rank in their tenants and Mallory the lowest, by measuring what each value reaches. */
export async function assignRanks(client: Client): Promise<Rank[]> {
  const { world } = client;
  const ranks: Rank[] = [];
  for (const table of world.model.tables.values()) {
    const [member] = isMembership(world.model, table) ? world.rowsOf(table, MALLORY) : [];
    if (member) ranks.push(...(await rankTable(client, table, member)));
  }
  return ranks;
}
