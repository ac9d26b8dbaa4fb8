import { randomInt } from 'node:crypto';
import { type Adapter, installSupabase, introspect } from '@sbtools/postgres';
import type { Profile } from '@sbtools/schema';
import { SbtError } from '@sbtools/sdk';
import { detectSettings } from '../apply/inputs.js';
import { planChanges } from '../diff/index.js';
import { hasLedger } from '../ledger/set-up.js';

/** Two addresses can lead to one database, but only one database can show a lock that is taken in it. */
async function isSameDatabase(target: Adapter, shadow: Adapter): Promise<boolean> {
  const key = [randomInt(2 ** 31), randomInt(2 ** 31)];
  await shadow.query('select pg_catalog.pg_advisory_lock($1, $2)', key);
  const found = await target.query(
    `select from pg_catalog.pg_locks l join pg_catalog.pg_database d on d.oid = l.database
     where l.locktype = 'advisory' and l.classid = $1 and l.objid = $2 and d.datname = pg_catalog.current_database()`,
    key,
  );
  await shadow.query('select pg_catalog.pg_advisory_unlock($1, $2)', key);
  return found.length > 0;
}

/** Uses a caller's database as the shadow, and empties it again. One that holds anything is not touched. */
export async function withProvidedShadow<Result>(
  target: Adapter,
  shadow: Adapter,
  profile: Profile,
  work: (shadow: Adapter) => Promise<Result>,
): Promise<Result> {
  const unusable = (problem: string): SbtError =>
    new SbtError('UNFIT_SHADOW', `The shadow ${shadow.label} ${problem}`, {
      hint: 'Pass an empty database of its own.',
    });
  if (await isSameDatabase(target, shadow)) throw unusable('is the target itself');
  const found = await introspect(shadow, { profile });
  if (found.tables.length > 0 || (await hasLedger(shadow))) throw unusable('is not empty');
  const lacksPlatform = profile === 'supabase' && (await detectSettings(shadow)).profile !== 'supabase';
  if (lacksPlatform) await installSupabase(shadow);
  const empty = lacksPlatform ? await introspect(shadow, { profile }) : found;
  try {
    return await work(shadow);
  } finally {
    await shadow.exec('drop schema if exists _sbt cascade');
    const ops = planChanges(await introspect(shadow, { profile }), empty, {
      lowLock: false,
      profile,
      historyTables: true,
    });
    for (const { kind, sql } of ops) if (kind !== 'unsupported') await shadow.exec(sql);
    await shadow.exec('reset all');
  }
}
