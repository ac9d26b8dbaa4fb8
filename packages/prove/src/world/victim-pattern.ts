import type { Outcome } from '../engine/engine.js';
import { BOB, CAROL, GUEST, MALLORY } from './people.js';
import type { World } from './world.js';

const VICTIMS = [BOB, CAROL, MALLORY, GUEST];

/** A regular expression of PostgreSQL's for any value of the victim's side. */
export function victimPattern({ victimNumbers }: World): string {
  const words = `(${VICTIMS.map(({ name }) => name).join('|')})(\\d+|@)`;
  const numbers = victimNumbers.length > 0 ? [`(?<!\\.)\\m(${victimNumbers.join('|')})\\M`] : [];
  return [words, ...VICTIMS.map(({ id }) => id.slice(0, 9)), ...numbers].join('|');
}

/** It showed a value that is not the stranger's, or changed a row that holds one or has no owner. */
export function touchesVictim(world: World, { output, changes }: Outcome): boolean {
  const holds = (text: string): boolean => world.marksIn(text).some(({ row }) => row.holder.side !== 'stranger');
  const isForeign = changes.some(
    ({ tableId, old, new: current }) =>
      world.model.tables.get(tableId)?.isOwned === false ||
      holds([...(old?.values() ?? []), ...(current?.values() ?? [])].join(' ')),
  );
  return isForeign || holds(output);
}
