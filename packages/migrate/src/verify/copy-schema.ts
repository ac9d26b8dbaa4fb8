import { type Adapter, introspect } from '@sbtools/postgres';
import type { Profile, SchemaGraph } from '@sbtools/schema';
import { messageOf, plural } from '@sbtools/sdk';
import { asMadeBy } from '../diff/desired/like-target.js';
import { planChanges } from '../diff/index.js';

const SHOWN = 5;

/** Brings an empty shadow to a target's schema, without its history. Gives a note for whatever could not be copied. */
export async function copySchema(shadow: Adapter, target: SchemaGraph, profile: Profile): Promise<string[]> {
  // The runner drops an invalid index before it builds that again.
  const tables = target.tables.map((table) => ({ ...table, indexes: table.indexes.filter(({ invalid }) => !invalid) }));
  const empty = await introspect(shadow, { profile });
  // The shadow's own role stands in for the one that migrates the target.
  const ops = planChanges(empty, asMadeBy({ ...target, tables }, empty.migrationRole), {
    lowLock: false,
    profile,
    historyTables: true,
  });
  const missed = new Map<string, string>();
  for (const { objectId, sql } of ops) {
    await shadow.exec(sql).catch((error: unknown) => {
      if (!missed.has(objectId)) missed.set(objectId, `The shadow could not model ${objectId}: ${messageOf(error)}`);
    });
  }
  await shadow.exec('reset check_function_bodies');
  const rest = missed.size > SHOWN ? [`The shadow could not model ${plural(missed.size - SHOWN, 'more object')}`] : [];
  return [...[...missed.values()].slice(0, SHOWN), ...rest];
}
