import { type Adapter, introspect } from '@sbtools/postgres';
import { memberId, objectId, type SchemaGraph } from '@sbtools/schema';
import { messageOf, redactSecrets, SbtError } from '@sbtools/sdk';
import { assertSupported, planChanges } from '../diff/index.js';
import { withRunnerLock } from '../ledger/runner-lock.js';
import type { MigrationOp } from '../operations/index.js';
import type { StoredArtifact } from './artifact.js';
import { requireArtifact } from './catalog.js';
import { keepData } from './keep.js';
import { liveTable } from './live-table.js';
import { cannotRestore, markRestored, refill, sourceTable } from './refill.js';
import { restoredColumn, retypedColumn } from './restored-column.js';
import { copiedTable, type RestoreStages, restoredTable } from './restored-table.js';

export interface RestoreOptions {
  /** Restore the values alone under this name, beside a table or column that has taken the old one. */
  as?: string;
  lockTimeoutMs?: number;
}

export interface RestoreResult {
  name: string;
  objectId: string;
  rows: number;
  /** Kept rows that have no row to go back to, or whose key is taken. They stay in the artifact. */
  unmatchedRows: number;
  /** Parts of the definition that no longer hold, each with the reason. */
  notRestored: string[];
  /** Artifacts that hold what the restore overwrote. */
  kept: string[];
}

/** Brings back an artifact of any kind, all or nothing. The artifact stays until it is purged. */
export function restoreArtifact(adapter: Adapter, name: string, options: RestoreOptions = {}): Promise<RestoreResult> {
  return withRunnerLock(adapter, {}, async () => {
    const artifact = await requireArtifact(adapter, name);
    await adapter.exec(`begin; set local lock_timeout = ${Math.round(options.lockTimeoutMs ?? 5000)}`);
    try {
      const result = await restore(adapter, artifact, options.as);
      await adapter.exec('commit');
      return result;
    } catch (error) {
      await adapter.exec('rollback').catch(() => {});
      if (error instanceof SbtError) throw error;
      throw cannotRestore(
        artifact,
        redactSecrets(messageOf(error)),
        'Nothing was changed. Restore what it depends on first, or try --as <name>.',
      );
    }
  });
}

const restorerOf =
  (what: 'table' | 'column') =>
  async (adapter: Adapter, name: string, options?: RestoreOptions): Promise<RestoreResult> => {
    const { kind } = await requireArtifact(adapter, name);
    if (kind.endsWith(what)) return restoreArtifact(adapter, name, options);
    throw new SbtError('WRONG_ARTIFACT_KIND', `${name} is a ${kind}, not a ${what}`, {
      hint: 'restoreArtifact takes every kind.',
    });
  };

export const restoreSoftDropColumn: typeof restoreArtifact = restorerOf('column');
export const restoreArchiveTable: typeof restoreArtifact = restorerOf('table');

async function restore(adapter: Adapter, artifact: StoredArtifact, as: string | undefined): Promise<RestoreResult> {
  const current = await introspect(adapter, { profile: 'postgres' });
  const stages = await (artifact.column === undefined ? stagesOfTable : stagesOfColumn)(adapter, artifact, current, as);
  const kept = artifact.kind === 'backup_column' && as === undefined ? await keepPresentValues(adapter, artifact) : [];

  for (const op of stages ? plan(current, stages.bare) : []) await adapter.exec(op.sql);
  const isCopy = as !== undefined && artifact.column === undefined;
  const table = await sourceTable(adapter, isCopy ? { ...artifact, table: as } : artifact);
  const column = artifact.column && (as ?? artifact.column);
  const rows = await refill(adapter, artifact, table, column);
  const notRestored = stages ? await complete(adapter, stages) : [];
  if (as === undefined) await markRestored(adapter, artifact.name);

  const id = column === undefined ? objectId(table.schema, table.name) : memberId(table.schema, table.name, column);
  return {
    name: artifact.name,
    objectId: id,
    rows,
    unmatchedRows: Math.max(0, artifact.rowCount - rows),
    notRestored,
    kept,
  };
}

async function stagesOfTable(
  adapter: Adapter,
  artifact: StoredArtifact,
  current: SchemaGraph,
  as?: string,
): Promise<RestoreStages | undefined> {
  const { schema, table, kind, restoredAt, details } = artifact;
  if (kind === 'archive_table' && as === undefined) {
    if (restoredAt)
      throw cannotRestore(artifact, 'its rows have been put back already', 'Use --as <name> for another copy.');
    return undefined;
  }
  if (await liveTable(adapter, { schema, table: as ?? table })) throw taken(artifact, objectId(schema, as ?? table));
  if (!details.definition) throw cannotRestore(artifact, 'the table belonged to an extension');
  return as === undefined
    ? restoredTable(current, details.definition)
    : copiedTable(current, details.definition, schema, as);
}

async function stagesOfColumn(
  adapter: Adapter,
  artifact: StoredArtifact,
  current: SchemaGraph,
  as?: string,
): Promise<RestoreStages | undefined> {
  const table = await sourceTable(adapter, artifact);
  const tableId = objectId(table.schema, table.name);
  const { definition } = artifact.details;
  const column = definition?.tables[0]?.columns.find(({ name }) => name === artifact.column);
  if (!definition || !column) throw cannotRestore(artifact, 'the table belongs to an extension');
  const name = as ?? column.name;
  const exists = table.columns.some((each) => each.name === name);
  if (as === undefined && artifact.kind === 'backup_column') return retypedColumn(current, definition, tableId, column);
  // An heir gets its column back with its parent.
  if (exists && as === undefined && column.inherited) return undefined;
  if (exists) throw taken(artifact, `${tableId}.${name}`);
  return (as === undefined ? restoredColumn : retypedColumn)(current, definition, tableId, { ...column, name });
}

const taken = (artifact: StoredArtifact, id: string): SbtError =>
  cannotRestore(artifact, `${id} exists`, 'Use --as <name> to restore the values beside it.');

async function keepPresentValues(adapter: Adapter, artifact: StoredArtifact): Promise<string[]> {
  const { schema, name: table } = await sourceTable(adapter, artifact);
  const loss = { kind: 'narrowColumn', schema, table, column: artifact.column ?? '' } as const;
  return keepData(adapter, [loss], { migrationId: `restore:${artifact.name}`, stepIndex: 0 });
}

function plan(from: SchemaGraph, to: SchemaGraph): MigrationOp[] {
  const ops = planChanges(from, to, { lowLock: false });
  assertSupported(ops);
  return ops;
}

/** Rows and objects have changed since, so some of the definition may not hold. That is no reason to withhold the data. */
async function complete(adapter: Adapter, { bare, whole }: RestoreStages): Promise<string[]> {
  const notRestored: string[] = [];
  for (const op of plan(bare, whole)) {
    await adapter.exec('savepoint sbt_restore');
    try {
      await adapter.exec(`${op.sql};\nrelease sbt_restore`);
    } catch (error) {
      // Without a restrictive policy, the table would be more open than it was.
      if (whole.policies.some((policy) => policy.id === op.objectId && !policy.permissive)) throw error;
      await adapter.exec('rollback to sbt_restore');
      notRestored.push(redactSecrets(`${op.sql}: ${messageOf(error)}`));
    }
  }
  return notRestored;
}
