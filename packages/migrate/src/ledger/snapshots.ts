import type { Adapter } from '@sbtools/postgres';
import { type SchemaGraph, schemaGraph } from '@sbtools/schema';
import { schemaGraphSchema } from '@sbtools/schema/graph';
import { SbtError } from '@sbtools/sdk';
import { historyRows } from './history.js';
import {
  applyPartChanges,
  changedParts,
  joinSchema,
  type PartChanges,
  type SchemaParts,
  splitSchema,
} from './schema-parts.js';
import { epochMs, row } from './sql-values.js';

/** A baseline is the schema where sbt's record begins, or begins anew after a repair or a rollback. */
export type SnapshotPhase = 'before' | 'after' | 'baseline';

/** Plain JSON data. */
export interface SerializedSchemaGraph {
  version: 1;
  graph: SchemaGraph;
}

export interface SchemaSnapshotRow {
  migrationId: string;
  phase: SnapshotPhase;
  recordedAt: Date;
  /** Put together each time that it is read. */
  readonly serialized: SerializedSchemaGraph;
}

/** A row as it is stored: what changed since the row before it. */
export interface StoredSnapshot extends Omit<SchemaSnapshotRow, 'serialized'> {
  changes: PartChanges;
}

export const serializeSchemaGraph = (graph: SchemaGraph): SerializedSchemaGraph => ({
  version: 1,
  graph: structuredClone(graph),
});

export function deserializeSchemaGraph(serialized: SerializedSchemaGraph): SchemaGraph {
  const parsed = schemaGraphSchema.safeParse(serialized?.graph);
  if (parsed.success && serialized.version === 1) return schemaGraph(parsed.data);
  throw new SbtError('INVALID_SNAPSHOT', 'This is not a schema snapshot of a version that sbt can read', {
    hint: 'Pass what serializeSchemaGraph gave, or the "serialized" field of a snapshot.',
    cause: parsed.error,
  });
}

export function snapshotInsertSql(historyId: number, snapshots: readonly Omit<StoredSnapshot, 'recordedAt'>[]): string {
  const rows = snapshots.map(({ migrationId, phase, changes }) => {
    const members = [...changes].map(([key, text]) => `${JSON.stringify(key)}:${text}`);
    return row(historyId, migrationId, phase, `{${members.join(',')}}`);
  });
  return `insert into _sbt.schema_snapshots (history_id, migration_id, phase, changes) values ${rows.join(', ')}`;
}

/** Oldest first. */
export async function readStoredSnapshots(adapter: Adapter): Promise<StoredSnapshot[]> {
  const history = await historyRows(adapter);
  if (!history) return [];
  const rows = await adapter.query<{ migrationId: string; phase: SnapshotPhase; at: number; changes: object }>(`
    select migration_id as "migrationId", phase, ${epochMs('recorded_at')} as at, changes
    from _sbt.schema_snapshots where ${history.condition} order by id`);
  return rows.map(({ migrationId, phase, at, changes }) => ({
    migrationId,
    phase,
    recordedAt: new Date(at),
    changes: new Map(Object.entries(changes).map(([key, part]) => [key, part && JSON.stringify(part)])),
  }));
}

/** The schema as the last of these rows has it. */
export function partsAfter(snapshots: readonly StoredSnapshot[]): SchemaParts {
  const parts: SchemaParts = new Map();
  for (const { changes } of snapshots) applyPartChanges(parts, changes);
  return parts;
}

export async function baselineSql(
  adapter: Adapter,
  historyId: number,
  migrationId: string,
  graph: SchemaGraph,
): Promise<string> {
  const changes = changedParts(partsAfter(await readStoredSnapshots(adapter)), splitSchema(graph));
  return snapshotInsertSql(historyId, [{ migrationId, phase: 'baseline', changes }]);
}

/** The schemas around the latest run of a migration, if sbt ran it to its end. */
export function partsAround(
  stored: readonly StoredSnapshot[],
  id: string,
): { before: SchemaParts; after: SchemaParts } | undefined {
  const lastOf = (phase: SnapshotPhase, rows: readonly StoredSnapshot[]): number =>
    rows.findLastIndex((snapshot) => snapshot.migrationId === id && snapshot.phase === phase);
  const upToAfter = stored.slice(0, lastOf('after', stored) + 1);
  const upToBefore = stored.slice(0, lastOf('before', upToAfter) + 1);
  return upToBefore.length > 0 ? { before: partsAfter(upToBefore), after: partsAfter(upToAfter) } : undefined;
}

/** Newest first. */
export async function listSnapshots(adapter: Adapter): Promise<SchemaSnapshotRow[]> {
  const stored = await readStoredSnapshots(adapter);
  const rows = stored.map(({ migrationId, phase, recordedAt }, index) => ({
    migrationId,
    phase,
    recordedAt,
    get serialized(): SerializedSchemaGraph {
      return { version: 1, graph: joinSchema(partsAfter(stored.slice(0, index + 1))) };
    },
  }));
  return rows.reverse();
}

/** The newest snapshot of a migration. Without `phase`, the schema that it left. */
export async function findSnapshot(
  adapter: Adapter,
  migrationId: string,
  phase?: SnapshotPhase,
): Promise<SchemaSnapshotRow | undefined> {
  const own = (await listSnapshots(adapter)).filter((snapshot) => snapshot.migrationId === migrationId);
  return own.find((snapshot) => (phase ? snapshot.phase === phase : snapshot.phase !== 'before'));
}
