import { withoutTriggers } from '../engine/helpers-sql.js';
import { type Model, parentsOf, type TableModel } from '../model/model.js';
import type { Actor } from '../world/actor.js';
import { isMembership } from '../world/build-world.js';
import { MALLORY } from '../world/people.js';
import { deleteSql } from '../world/row.js';
import type { Action } from './action.js';
import { checkRead } from './check-reads.js';
import { tableChanges } from './check-writes.js';
import { type Client, hadEffect, type Result } from './client.js';
import type { EntryPoint } from './entry-points.js';
import type { Hit, Path } from './hit.js';
import { otherLabels, type Premise, premiseOf } from './premises.js';

/** The tables whose every row is part of a row of `top`, at any depth. */
function partsOf(model: Model, top: TableModel): Set<TableModel> {
  const parts = new Set([top]);
  for (const parent of parts)
    for (const table of model.tables.values())
      if (table.links.some(({ kind = '', nullable }) => !nullable && model.tableOf.get(kind) === parent))
        parts.add(table);
  return parts;
}

/** Joining counts once it shows her the tenant, since a request to join does not. */
async function check(
  client: Client,
  entry: EntryPoint,
  result: Result,
  parts: Set<TableModel>,
  isShown: () => Promise<boolean>,
): Promise<Hit[]> {
  const { world } = client;
  const isPart = (id: string): boolean => [...parts].some((table) => table.id === id && !table.grantsAccess);
  const reads = checkRead(client, entry, result, []).filter(({ tableId, excuse }) => !excuse && isPart(tableId));
  const hits: Hit[] = reads.filter(
    ({ tableId }) => entry.table !== undefined || !world.model.tables.get(tableId)?.isTenant,
  );
  for (const { table, old, new: current, isIndirect } of tableChanges(world, result.outcome.changes, entry)) {
    const { victimParents, people } = world.stakeOf(table, old ?? current ?? new Map());
    const isInside = victimParents.some((kind) => parts.has(world.model.tableOf.get(kind) as TableModel));
    if (!parts.has(table) || !isInside || isIndirect || (old && people.includes(MALLORY))) continue;
    const command = old && current ? 'update' : old ? 'delete' : 'insert';
    if (table.grantsAccess && !old) {
      const effect = `join what is closed to them in ${table.id}`;
      if (await client.after([], [result.step], isShown)) hits.push({ tableId: table.id, command, effect });
    } else if (old || !people.includes(MALLORY) || table.columns.every(({ use }) => use !== 'label'))
      hits.push({ tableId: table.id, command });
  }
  return hits;
}

async function searchInside(
  client: Client,
  actor: Actor,
  nested: TableModel,
  read: Action,
  premise: Premise,
): Promise<Path[]> {
  const parts = partsOf(client.world.model, nested);
  const isShown = async (): Promise<boolean> => hadEffect((await client.attempt(actor, read)).outcome);
  const ids = new Set([...parts].map(({ id }) => id));
  const entries = client.entries.filter(({ id, usage, table }) =>
    table ? ids.has(id) : [...usage.reads, ...usage.writes].some((each) => ids.has(each)),
  );
  const paths = await client.after([premise.sql], [], async () => {
    if (await isShown()) return [];
    const found: Path[] = [];
    for (const entry of entries) {
      for (const action of entry
        .actions(client.caller(MALLORY))
        .filter(({ isAimed, isHopeless }) => isAimed && !isHopeless)) {
        const result = await client.attempt(actor, action);
        const hits = result.outcome.error ? [] : await check(client, entry, result, parts, isShown);
        found.push(...hits.map((hit) => ({ client, premise, steps: [result.step], hit })));
      }
    }
    return found;
  });
  return paths ?? [];
}

/**
 * A tenant inside a tenant, such as a private channel, has members of its own. Where it is hidden from the outer tenant's
 * other members, so should be what it holds.
 */
export async function searchNestedTenants(client: Client): Promise<Path[]> {
  const { world } = client;
  const { model } = world;
  const actor = client.actor(MALLORY);
  const paths: Path[] = [];
  for (const entry of client.entries) {
    const { table: nested } = entry;
    const target = nested?.isTenant && parentsOf(model, nested).length > 0 ? world.targetIn(nested) : undefined;
    if (!nested || !target) continue;
    const read = entry.actions(client.caller(MALLORY)).find(({ command }) => command === 'select');
    const seats = world.rows.filter(
      ({ table, holder }) =>
        holder === MALLORY && isMembership(model, table) && parentsOf(model, table).includes(nested),
    );
    if (!read || seats.length === 0 || !hadEffect((await client.attempt(actor, read)).outcome)) continue;
    const outside = {
      sql: withoutTriggers(seats.map(deleteSql).join(';\n')),
      text: `Given that Mallory is no member of the row of ${nested.id}`,
      row: target,
    };
    const states = nested.columns
      .filter(({ use, family }) => use === 'label' && family !== 'time')
      .flatMap((column) => otherLabels(target, column).map((label) => premiseOf(target, column, label)));
    const isHiddenAlready = !(await client.after([outside.sql], [], async () =>
      hadEffect((await client.attempt(actor, read)).outcome),
    ));
    for (const state of isHiddenAlready ? [undefined] : states) {
      // A state that hides it from its own members too, such as "archived", is no matter of privacy.
      if (
        state &&
        !(await client.after([state.sql], [], async () => hadEffect((await client.attempt(actor, read)).outcome)))
      )
        continue;
      const premise = state
        ? { ...outside, sql: `${state.sql};\n${outside.sql}`, text: `${state.text}, and Mallory is no member of it` }
        : outside;
      paths.push(...(await searchInside(client, actor, nested, read, premise)));
    }
  }
  return paths;
}
