import { type Adapter, introspect } from '@sbtools/postgres';
import { memberId, objectId, type SchemaGraph } from '@sbtools/schema';
import { messageOf, redactSecrets, SbtError } from '@sbtools/sdk';
import { isLockFailure } from '../apply/run/lock-retry.js';
import { assertSupported, planChanges } from '../diff/index.js';
import { withRunnerLock } from '../ledger/runner-lock.js';
import type { MigrationOp } from '../operations/index.js';
import type { StoredArtifact } from './artifact.js';
import { requireArtifact, requireRows } from './catalog.js';
import { keepData } from './keep.js';
import { liveTable } from './live-table.js';
import { removeLeftovers } from './online/cleanup.js';
import { deferForeignKeys, validateLater } from './online/foreign-keys.js';
import { type Staging, stageColumns } from './online/stage-columns.js';
import { stageConstraints } from './online/stage-constraints.js';
import { StagedObjects } from './online/staged.js';
import { displaceAutovacuum, Workspace, type WorkspaceOptions } from './online/workspace.js';
import { cannotRestore, markRestored, presentNames, refill, restorePosition, sourceTable } from './refill.js';
import { restoredColumn, retypedColumn } from './restored-column.js';
import { copiedTable, type RestoreStages, restoredTable, withMissing, withSchemas } from './restored-table.js';
import { refuseIfParentKeysReused } from './reused-keys.js';

export interface RestoreOptions extends Omit<WorkspaceOptions, 'roleSql' | 'blockers'> {
  /** Restore the values alone under this name, beside a table or column that has taken the old one. */
  as?: string;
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
  return withRunnerLock(adapter, options, async () => {
    const artifact = await requireRows(adapter, name);
    await removeLeftovers(adapter);
    const workspace = new Workspace(adapter, options);
    try {
      return await restore(workspace, artifact, options.as);
    } catch (error) {
      if (error instanceof SbtError) throw error;
      const hint = isLockFailure(error)
        ? 'Run the command again later.'
        : 'Restore what it depends on first, or try --as <name>.';
      throw cannotRestore(artifact, redactSecrets(messageOf(error)), `Nothing was changed. ${hint}`);
    } finally {
      await workspace.close();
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

async function restore(workspace: Workspace, artifact: StoredArtifact, as: string | undefined): Promise<RestoreResult> {
  const { adapter } = workspace;
  const current = await introspect(adapter, { profile: 'postgres' });
  const stagesOf =
    artifact.kind === 'soft_drop_sequence'
      ? stagesOfSequence
      : artifact.column === undefined
        ? stagesOfTable
        : stagesOfColumn;
  const { bare, whole } = (await stagesOf(adapter, artifact, current, as)) ?? { bare: current, whole: current };
  const staged = new StagedObjects();
  const stagedRows = await stageColumn(workspace, staged, artifact, current, whole, as);
  const deferred = await deferForeignKeys(workspace, current, whole, [artifact], staged);
  // Planning takes a while on a large schema, so it is done before any lock is taken.
  const [first, last] = [plan(current, bare), plan(bare, deferred.mark(whole))];
  const live = artifact.column === undefined ? undefined : await sourceTable(adapter, artifact);

  async function finish(): Promise<RestoreResult> {
    if (live) await displaceAutovacuum(adapter, [live.oid]);
    const kept =
      artifact.kind === 'backup_column' && as === undefined ? await keepPresentValues(adapter, artifact) : [];
    for (const op of first) await adapter.exec(staged.sqlFor(op));
    const { id, rows } = await putValuesBack(workspace, artifact, as, stagedRows);
    const notRestored = await complete(adapter, last, whole, staged);
    if (deferred.keys.length > 0) await adapter.exec(deferred.reminderSql);
    if (as === undefined) await markRestored(adapter, artifact.name);
    return {
      name: artifact.name,
      objectId: id,
      rows,
      unmatchedRows: Math.max(0, artifact.rowCount - rows),
      notRestored,
      kept,
    };
  }
  // A table is filled before anything that others use is locked, so a short timeout would only repeat that work.
  const result = await workspace.withLockRetries(
    (lockTimeoutMs) => workspace.transaction(finish, { lockTimeoutMs, keepsTimeZone: true }),
    { startsShort: live !== undefined },
  );
  const gone =
    artifact.column === undefined && as === undefined ? (artifact.details.definition?.publications ?? []) : [];
  for (const { id, name } of gone)
    if (!current.publications.some((publication) => publication.id === id))
      result.notRestored.push(`The publication ${name}, which included it, no longer exists`);
  result.notRestored.push(...(await validateLater(workspace, deferred)));
  return result;
}

/** Fills a column of a large table, and builds its indexes, ahead of the transaction. Gives the number of rows. */
async function stageColumn(
  workspace: Workspace,
  staged: StagedObjects,
  artifact: StoredArtifact,
  present: SchemaGraph,
  target: SchemaGraph,
  as?: string,
): Promise<number | undefined> {
  if (artifact.column === undefined) return undefined;
  const table = await sourceTable(workspace.adapter, artifact);
  const goal = target.tables.find(({ id }) => id === objectId(table.schema, table.name));
  const name = as ?? artifact.column;
  if (!goal || !workspace.isLarge(table)) return undefined;
  if (table.columns.some((column) => column.name === name)) {
    workspace.options.onNote?.(`Writes to ${goal.id} wait while ${name} gets its old values back`);
    return undefined;
  }
  const columns = new Map(table.columns.map((column) => [column.name, column.name]));
  const staging: Staging = {
    workspace,
    staged,
    table,
    goal,
    present,
    target,
    columns,
    types: new Map(),
    refilled: new Set(),
  };
  const rows = await stageColumns(staging, [{ artifact, name, names: presentNames(artifact, table) }]);
  if (rows.size > 0) await stageConstraints(staging);
  return rows.get(artifact.name);
}

async function putValuesBack(
  workspace: Workspace,
  artifact: StoredArtifact,
  as: string | undefined,
  stagedRows: number | undefined,
): Promise<{ id: string; rows: number }> {
  const { adapter } = workspace;
  if (artifact.kind === 'soft_drop_sequence')
    return { id: objectId(artifact.schema, as ?? artifact.table), rows: await restorePosition(adapter, artifact, as) };
  const column = artifact.column && (as ?? artifact.column);
  const table = await sourceTable(
    adapter,
    as !== undefined && column === undefined ? { ...artifact, table: as } : artifact,
  );
  return {
    id: column === undefined ? objectId(table.schema, table.name) : memberId(table.schema, table.name, column),
    rows:
      stagedRows ??
      (await refill(adapter, artifact, table, { names: presentNames(artifact, table, column), workspace })),
  };
}

/** A sequence that has the name already is only moved forward. */
async function stagesOfSequence(
  adapter: Adapter,
  artifact: StoredArtifact,
  current: SchemaGraph,
  as?: string,
): Promise<RestoreStages | undefined> {
  const [schema, name] = [artifact.schema, as ?? artifact.table];
  const [sequence] = artifact.details.definition?.sequences ?? [];
  const exists = await adapter.query(
    'select from pg_catalog.pg_sequences where schemaname = $1 and sequencename = $2',
    [schema, name],
  );
  if (exists.length > 0) return undefined;
  if (!sequence)
    throw cannotRestore(artifact, 'it belonged to an identity column', 'Add the identity again, then restore it.');
  const bare = withSchemas({
    ...current,
    sequences: withMissing(current.sequences, [{ ...sequence, id: objectId(schema, name), name, ownedBy: undefined }]),
  });
  return { bare, whole: bare };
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
    await refuseIfParentKeysReused(adapter, artifact);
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
  // An inheritance child gets its column back with its parent.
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
  if (from === to) return [];
  const ops = planChanges(from, to, { lowLock: false });
  assertSupported(ops);
  return ops;
}

/** Rows and objects have changed since, so some of the definition may not hold. That is no reason to withhold the data. */
async function complete(
  adapter: Adapter,
  ops: readonly MigrationOp[],
  whole: SchemaGraph,
  staged: StagedObjects,
): Promise<string[]> {
  const notRestored: string[] = [];
  for (const op of ops) {
    await adapter.exec('savepoint sbt_restore');
    try {
      await adapter.exec(`${staged.sqlFor(op)};\nrelease sbt_restore`);
    } catch (error) {
      if (isLockFailure(error)) throw error;
      // Without a restrictive policy, the table would be more open than it was.
      if (whole.policies.some((policy) => policy.id === op.objectId && !policy.permissive)) throw error;
      await adapter.exec('rollback to sbt_restore');
      notRestored.push(redactSecrets(`${op.sql}: ${messageOf(error)}`));
    }
  }
  return notRestored;
}
