import type { Adapter } from '@sbtools/postgres';
import { quoteLiteral } from '@sbtools/schema';
import { didYouMean, SbtError } from '@sbtools/sdk';
import { hasLedger } from '../ledger/set-up.js';
import {
  type ArtifactKind,
  detailsSchema,
  type RecoveryArtifact,
  type Storage,
  type StoredArtifact,
} from './artifact.js';
import { dropStorageSql, isPublished, keptRowsSql, newStorageName, storeSql } from './storage.js';

interface Row {
  id: string;
  name: string;
  kind: ArtifactKind;
  schema: string;
  table: string;
  column: string | null;
  migrationId: string;
  createdMs: number;
  restoredMs: number | null;
  rowCount: number;
  bytes: number | null;
  details: unknown;
}

// Times come as numbers, since a migration may have changed the session's date style.
const SELECT = `
  select id::text, name, kind, source_schema as schema, source_table as table, source_column as column,
    migration_id as "migrationId", row_count::float8 as "rowCount", details,
    extract(epoch from created_at)::float8 * 1000 as "createdMs", extract(epoch from restored_at)::float8 * 1000 as "restoredMs",
    (pg_catalog.pg_total_relation_size(pg_catalog.to_regclass('_sbt.' || relation)) / sharers)::float8 as bytes
  from (
    select *, count(*) over (partition by relation) as sharers
    from _sbt.artifacts, coalesce(details -> 'storage' ->> 'name', 'kept_' || id) relation where purged_at is null) a
  where $1::text is null or name = $1 order by a.id desc`;

async function read(adapter: Adapter, name: string | null): Promise<StoredArtifact[]> {
  const rows = (await hasLedger(adapter)) ? await adapter.query<Row>(SELECT, [name]) : [];
  return rows.map(({ id, column, createdMs, restoredMs, bytes, details: stored, ...fields }) => {
    const details = detailsSchema.safeParse(stored).data;
    if (!details) {
      throw new SbtError('UNREADABLE_ARTIFACT', `The record of ${fields.name} is damaged, or is from a newer sbt`, {
        hint: `Upgrade sbt. The data itself is still in the schema _sbt.`,
      });
    }
    return {
      ...fields,
      column: column ?? undefined,
      createdAt: new Date(createdMs),
      restoredAt: restoredMs === null ? undefined : new Date(restoredMs),
      bytes: Math.round(bytes ?? 0),
      columns: details.columns.map(({ name: columnName, type, isKey }) => ({ name: columnName, type, isKey })),
      storage: details.storage ?? {
        name: `kept_${id}`,
        positions: [...details.columns.keys()],
        hasChanges: false,
        isView: false,
      },
      details,
    };
  });
}

const summaryOf = ({ storage: _storage, details: _details, ...artifact }: StoredArtifact): RecoveryArtifact => artifact;

/** All that is kept, newest first. */
export const listArtifacts = async (adapter: Adapter): Promise<RecoveryArtifact[]> =>
  (await read(adapter, null)).map(summaryOf);

export async function findArtifact(adapter: Adapter, name: string): Promise<RecoveryArtifact | null> {
  return (await read(adapter, name)).map(summaryOf)[0] ?? null;
}

export async function requireArtifact(adapter: Adapter, name: string): Promise<StoredArtifact> {
  const [artifact] = await read(adapter, name);
  if (artifact) return artifact;
  const names = (await read(adapter, null)).map((each) => each.name);
  throw new SbtError('NO_SUCH_ARTIFACT', `Nothing named ${name} is kept in ${adapter.label}; it may have been purged`, {
    hint: `${didYouMean(name, names)}sbt recover list shows what is kept.`,
  });
}

/** Like `findArtifact`, but a wrong name is an error that suggests the right one. */
export const getArtifact = async (adapter: Adapter, name: string): Promise<RecoveryArtifact> =>
  summaryOf(await requireArtifact(adapter, name));

/** Like `requireArtifact`, for a caller that reads the rows. */
export async function requireRows(adapter: Adapter, name: string): Promise<StoredArtifact> {
  const artifact = await requireArtifact(adapter, name);
  const { storage, rowCount } = artifact;
  if (!storage.isView || rowCount === 0) return artifact;
  if ((await adapter.query(`${keptRowsSql(storage)} limit 1`)).length > 0) return artifact;
  throw new SbtError('UNREADABLE_ARTIFACT', `The rows of ${name} are not in ${adapter.label}`, {
    hint: 'They were kept in a materialized view, whose rows pg_dump leaves out. Use the database that was dumped.',
    refusal: true,
  });
}

/** Deletes the kept data for good, in one transaction or as part of the open one. */
export async function purgeArtifacts(adapter: Adapter, names: readonly string[]): Promise<void> {
  const storages = new Map<string, Storage>();
  for (const name of names) {
    const { storage } = await requireArtifact(adapter, name);
    storages.set(storage.name, storage);
  }
  if (storages.size === 0) return;
  const script: string[] = [];
  // An artifact that shares a relation with a purged one moves to its own, so that no purged value stays behind.
  for (const { name, storage, details } of await read(adapter, null)) {
    if (names.includes(name) || !storages.has(storage.name)) continue;
    const own = {
      name: newStorageName(),
      positions: [...storage.positions.keys()],
      hasChanges: false,
      isView: await isPublished(adapter),
    };
    script.push(
      storeSql(own, keptRowsSql(storage)),
      `update _sbt.artifacts set details = ${quoteLiteral(JSON.stringify({ ...details, storage: own }))} where name = ${quoteLiteral(name)}`,
    );
  }
  const purge = `update _sbt.artifacts set purged_at = pg_catalog.clock_timestamp(), details = null
    where name in (${names.map(quoteLiteral).join(', ')})`;
  await adapter.exec([...script, ...[...storages.values()].map(dropStorageSql), purge].join(';\n'));
}

export const purgeArtifact = (adapter: Adapter, name: string): Promise<void> => purgeArtifacts(adapter, [name]);

/** By the server's clock, which set the times. */
export async function artifactsOlderThan(adapter: Adapter, ageMs: number): Promise<RecoveryArtifact[]> {
  if (!(ageMs >= 0)) throw new SbtError('USAGE', `${ageMs} is not an age`, { hint: 'Give milliseconds, from 0.' });
  const [clock] = await adapter.query<{ now: number }>(
    'select extract(epoch from clock_timestamp())::float8 * 1000 as now',
  );
  return (await listArtifacts(adapter)).filter(({ createdAt }) => createdAt.getTime() <= (clock?.now ?? 0) - ageMs);
}

/** Gives the names of what it purged. */
export async function purgeOlderThan(adapter: Adapter, ageMs: number): Promise<string[]> {
  const names = (await artifactsOlderThan(adapter, ageMs)).map(({ name }) => name);
  await purgeArtifacts(adapter, names);
  return names;
}
