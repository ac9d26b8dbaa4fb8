import type { Values } from '../engine/engine.js';
import { isPersonLink } from '../model/model.js';
import { BOB, DAVE, MALLORY, type Person } from '../world/people.js';
import { peopleColumnsOf } from '../world/row-maker.js';
import { tableChanges } from './check-writes.js';
import type { Client, Result } from './client.js';
import type { EntryPoint } from './entry-points.js';
import type { Hit } from './hit.js';
import type { Rank } from './ranks.js';

/** A member is meant to reach the tenant's rows. The harm is in rising above her rank, or in removing those above it. */
export function checkMember(
  { world }: Client,
  ranks: readonly Rank[],
  entry: EntryPoint,
  { outcome, step }: Result,
): Hit[] {
  const { model } = world;
  const changes = tableChanges(world, outcome.changes, entry);
  const isTenantGone = changes.some(({ table, new: current }) => table.isTenant && !current);
  return changes.flatMap(({ table, old, new: current, changed }): Hit[] => {
    const command = old && current ? 'update' : old ? 'delete' : 'insert';
    const hit = (effect: string): Hit[] => [{ tableId: table.id, command, effect }];
    const [subject] = peopleColumnsOf(model, table);
    const holderOf = (values: Values | undefined, name = subject?.name ?? ''): Person | undefined =>
      world.stakeOf(table, new Map([[name, values?.get(name) ?? null]])).people[0];
    // Whoever makes a project inside the tenant may well lead it.
    const isInTenant = (values: Values | undefined): boolean => {
      const stake = values && world.stakeOf(table, values);
      return stake !== undefined && stake.victimParents.length > 0 && !stake.hasOtherParent;
    };

    if (table.isTenant && old && isInTenant(old)) {
      const owners = changed.filter(
        (column) =>
          column.use === 'link' && isPersonLink(model, column) && model.flows.of(column.slot).compared.size > 0,
      );
      const isTaken = owners.some(({ name }) => holderOf(old, name) === BOB && holderOf(current, name) === MALLORY);
      return isTaken
        ? [{ tableId: table.id, command, effect: `make themselves the owner in ${table.id}`, mustGain: true }]
        : [];
    }
    for (const { column, higher } of ranks.filter((rank) => rank.table === table)) {
      const isHigh = (values: Values | undefined): boolean =>
        isInTenant(values) && higher.has(values?.get(column.name) ?? null);
      const isAccomplice = [MALLORY, DAVE, step.actor.person].some((person) => person === holderOf(current));
      if (isHigh(current) && isAccomplice && !(isHigh(old) && holderOf(old) === holderOf(current)))
        return hit(
          `give ${holderOf(current) === MALLORY ? 'themselves' : 'a second account'} a higher ${column.name} in ${table.id}`,
        );
      if (isHigh(old) && holderOf(old) === BOB && !isTenantGone && !(isHigh(current) && holderOf(current) === BOB))
        return hit(`${current ? 'demote' : 'remove'} a higher member in ${table.id}`);
    }
    return [];
  });
}
