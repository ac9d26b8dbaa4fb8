import type { Actor } from '../world/actor.js';
import { BOB } from '../world/people.js';
import type { Row } from '../world/row.js';
import { tokensOf } from '../world/world.js';
import type { Action } from './action.js';
import { checkRead } from './check-reads.js';
import { tableChanges } from './check-writes.js';
import type { Client, Result } from './client.js';
import type { EntryPoint } from './entry-points.js';
import type { Path } from './hit.js';

const MAX_CALLS = 6;

export const keyOf = ({ objectId, command }: Pick<Action, 'objectId' | 'command'>): string => `${objectId} ${command}`;

export const isSubset = (part: ReadonlySet<string>, whole: ReadonlySet<string>): boolean =>
  [...part].every((key) => whole.has(key));

export function probesOf(client: Client, entry: EntryPoint, { person }: Actor): Action[] {
  const actions = entry.actions(client.caller(person));
  return entry.routine
    ? actions.filter(({ isAimed }) => isAimed).slice(0, MAX_CALLS)
    : actions.filter(({ isProbe }) => isProbe);
}

/** Whether it read or wrote a row that is not simply the caller's own. */
export function gotThrough(client: Client, entry: EntryPoint, result: Result): boolean {
  const { outcome, step } = result;
  const { person } = step.actor;
  // A foreign key is checked after every policy has let the statement through.
  if (outcome.error) return outcome.error.code === '23503';
  if (checkRead(client, entry, result, []).length > 0) return true;
  return tableChanges(client.world, outcome.changes, entry).some(({ table, old, new: current }) => {
    const { people, victimParents } = client.world.stakeOf(table, old ?? current ?? new Map());
    const isOwn = old !== undefined && !table.isTenant && people.length === 1 && people[0] === person && person !== BOB;
    return !isOwn && (!table.isOwned || victimParents.length > 0 || people.some(({ side }) => side === 'victim'));
  });
}

/** Whether the last actor of a path reaches something after it that they did not before. */
export async function gains({ client, steps, hit }: Path): Promise<boolean> {
  const actor = steps.at(-1)?.actor ?? client.actor();
  const entries = client.entries.filter(({ id, usage }) => id === hit.tableId || usage.reads.has(hit.tableId));
  const after = await client.after([], steps, () => reachOf(client, actor, entries));
  return after !== undefined && !isSubset(after, await reachOf(client, actor, entries));
}

/** The commands by which someone gets at the victim's rows. Calls that involve the row `apart` are left out. */
export async function reachOf(
  client: Client,
  actor: Actor,
  entries: readonly EntryPoint[],
  apart?: Row,
): Promise<Set<string>> {
  const reached = new Set<string>();
  const keys =
    apart?.table.columns.filter(({ use }) => use === 'key').map(({ name }) => apart.values.get(name) ?? '') ?? [];
  for (const entry of entries) {
    for (const action of probesOf(client, entry, actor)) {
      if (action.isHopeless || reached.has(keyOf(action))) continue;
      const result = await client.attempt(actor, action);
      const involvesRow =
        result.outcome.changes.some(({ tableId }) => tableId === apart?.table.id && entry.routine) ||
        tokensOf(action.sql).some((token) => keys.includes(token));
      if (!involvesRow && gotThrough(client, entry, result)) reached.add(keyOf(action));
    }
  }
  return reached;
}
