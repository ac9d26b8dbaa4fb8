import { withoutTriggers } from '../engine/helpers-sql.js';
import { uniqueKeysOf } from '../model/kinds.js';
import { isPersonLink, type Model, type TableModel } from '../model/model.js';
import { ALICE, BOB, CAROL, type Person } from '../world/people.js';
import { deleteSql, type Row } from '../world/row.js';
import type { Client } from './client.js';
import { isSubset, reachOf } from './reach.js';

/** The reach of a person with and without the rows that they have in a table. */
async function compare(client: Client, table: TableModel, person: Person, rows: readonly Row[]) {
  const entries = client.entries.filter(({ usage }) => usage.reads.has(table.id));
  const reach = (): Promise<Set<string>> =>
    reachOf(
      client,
      client.actor(person),
      entries.filter((entry) => person === ALICE || entry.table !== table),
      rows[0],
    );
  const without =
    (await client.after([withoutTriggers(rows.map(deleteSql).join(';\n'))], [], reach)) ?? new Set<string>();
  return { reach, without };
}

/** A list of banned or blocked users would lock the world's people out, and hide every fault. */
async function removeBans(client: Client, table: TableModel): Promise<void> {
  const { world } = client;
  const own = world.rowsOf(table, BOB);
  if (own.length === 0) return;
  const { reach, without } = await compare(client, table, BOB, own);
  const withRow = await reach();
  if (!isSubset(withRow, without) || without.size === withRow.size) return;
  for (const row of world.rows.filter((each) => each.table === table)) await world.remove(row);
  world.problems.set(table.id, 'a row in it locks its user out, so the world has none');
}

/** A row that is in no tenant, and lets Alice reach the victim, makes her staff. She gets it only if signing up gives it. */
async function removePrivilege(client: Client, table: TableModel): Promise<void> {
  const { world } = client;
  const others = world.rows.filter((row) => row.table === table && row.holder !== BOB && row.holder !== CAROL);
  const own = others.filter(({ holder }) => holder === ALICE || !table.isPerPerson);
  if (own.length === 0 || world.atSignUp.has(table.id)) return;
  const { reach, without } = await compare(client, table, ALICE, own);
  if (isSubset(await reach(), without)) return;
  for (const column of table.columns.filter(({ use }) => use === 'label')) {
    for (const label of column.labels) {
      for (const row of world.rows.filter((each) => each.table === table)) await world.relabel(row, column, label);
      if (isSubset(await reach(), without)) return;
    }
  }
  for (const row of others) await world.remove(row);
}

/** Its rows tie a user to one other person or thing, and so are meant to open that one only. */
export function relatesTwo({ flows }: Model, { table, columns, links, isPerPerson }: TableModel): boolean {
  const keyed = uniqueKeysOf(table).flat();
  const parties = links.filter(({ name, slot }) => keyed.includes(name) || flows.of(slot).compared.size > 0);
  return (
    (parties.length > 1 && !isPerPerson) ||
    columns.some(({ slot, use }) => use !== 'link' && flows.of(slot).isSelfCompared)
  );
}

/** Leaves the world's people with what any user has, as the engine shows it, whatever the tables are called. */
export async function makePeopleOrdinary(client: Client): Promise<void> {
  const { model } = client.world;
  const tables = [...model.tables.values()].filter(({ table }) => table.schema !== 'auth');
  const negated = tables.flatMap(({ policies }) => policies.flatMap((policy) => [...policy.negatedReads]));
  for (const table of tables) {
    const isGlobal = table.grantsAccess && table.links.every((link) => isPersonLink(model, link));
    if (isGlobal || negated.includes(table.id)) await removeBans(client, table);
    if (isGlobal && !relatesTwo(model, table)) await removePrivilege(client, table);
  }
}
