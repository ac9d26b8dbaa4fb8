import { parentsOf } from '../model/model.js';
import { BOB, MALLORY } from '../world/people.js';
import { causeOf } from './action.js';
import { checkMember } from './check-member.js';
import type { Path } from './hit.js';
import { otherLabels, premiseOf } from './premises.js';
import type { Rank } from './ranks.js';

/** The victim has opened the door himself, if a setting on his profile or on the parent row closes it: an open group. */
export async function hasConsent({ client, premise, steps, hit }: Path, ranks: readonly Rank[]): Promise<boolean> {
  const { world } = client;
  const cause = causeOf(steps);
  const last = steps.at(-1);
  const entry = client.entries.find(({ id }) => id === cause?.action.objectId);
  const lastEntry = client.entries.find(({ id }) => id === last?.action.objectId);
  if (!entry || !last || !lastEntry || last.actor.person === MALLORY || (cause === last && hit.command !== 'insert'))
    return false;
  const written = entry.table
    ? [entry.table]
    : [...entry.usage.writes].flatMap((id) => world.model.tables.get(id) ?? []);
  const parents = written.flatMap((table) => parentsOf(world.model, table));
  const rows = world.rows.filter(
    ({ holder, table }) => holder === BOB && !written.includes(table) && (table.isPerPerson || parents.includes(table)),
  );
  // An open door lets people in as members, not as owners.
  const takesHigherRank = async (): Promise<boolean> => {
    const earlier = steps.slice(0, steps.indexOf(cause ?? last));
    const result = await client.after([], earlier, () => client.attempt(last.actor, (cause ?? last).action));
    return result !== undefined && checkMember(client, ranks, entry, result).length > 0;
  };
  for (const row of rows) {
    for (const column of row.table.columns.filter(
      ({ use, slot, family }) => use === 'label' && family !== 'time' && entry.usage.slots.has(slot),
    )) {
      for (const label of otherLabels(row, column)) {
        const setup = [...(premise ? [premise.sql] : []), premiseOf(row, column, label).sql];
        const outcome = await client.after(
          setup,
          steps.slice(0, -1),
          async () => (await client.attempt(last.actor, last.action)).outcome,
        );
        if (
          outcome &&
          !outcome.error &&
          (hit.command === 'select' ? outcome.output !== '' : outcome.changes.length > 0)
        )
          continue;
        return !(await takesHigherRank());
      }
    }
  }
  return false;
}
