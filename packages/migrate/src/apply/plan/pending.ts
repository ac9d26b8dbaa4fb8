import { type Adapter, introspect } from '@sbtools/postgres';
import type { SchemaGraph } from '@sbtools/schema';
import type { Settings } from '@sbtools/sdk';
import { currentHistory, type History, withSomeHistory } from '../../ledger/history.js';
import { compareHistory, findEntry, type HistoryEntry, isPending, readLedgerState } from '../history/compare.js';
import { detectSettings, filesOf, identityOf, isOps } from '../inputs.js';
import type { MigrationFile, PlannedMigration } from '../migration.js';
import type { Migrations, SourceOptions } from '../options.js';
import { readTenant } from '../tracking/tenant-reader.js';
import { type ReadFile, readSteps } from './read-steps.js';

/** Where a database stands against some migrations. */
export interface PendingState {
  settings: Settings;
  history: History;
  /** The schema that it has now. */
  graph: SchemaGraph;
  entries: HistoryEntry[];
  /** What is to be applied, with no risk worked out yet. */
  pending: (ReadFile & { migration: PlannedMigration })[];
}

/** A fleet plans the same files for every target. */
const readFiles = new WeakMap<MigrationFile, Map<number | undefined, Promise<ReadFile>>>();

function readOnce(file: MigrationFile, postgresVersion: number | undefined): Promise<ReadFile> {
  const byVersion = readFiles.get(file) ?? new Map();
  const read = byVersion.get(postgresVersion) ?? readSteps(file, postgresVersion);
  readFiles.set(file, byVersion.set(postgresVersion, read));
  return read;
}

export async function readPendingState(
  adapter: Adapter,
  input: Migrations,
  options: SourceOptions,
): Promise<PendingState> {
  const settings = options.settings ?? (await detectSettings(adapter));
  const { history, ledger } = await withSomeHistory(adapter, identityOf(input, options), async () => ({
    history: await currentHistory(adapter),
    ledger: await readLedgerState(adapter),
  }));
  const all = compareHistory(filesOf(input, options, ledger.applied), ledger);
  const last = options.to === undefined ? all.length : all.indexOf(findEntry(all, options.to));
  // Operations say nothing of the rest of the history. Nor does an empty list, unless it is a project's.
  const isWholeHistory = !isOps(input) || (input.length === 0 && options.settings !== undefined);
  const entries = all.filter((entry, position) => (isPending(entry) ? position <= last : isWholeHistory || entry.file));

  const graph = await (options.tenant ? readTenant(options.tenant) : introspect(adapter, settings));
  const pending: PendingState['pending'] = [];
  for (const { file, progress } of entries.filter(isPending)) {
    const read = await readOnce(file, graph.postgresVersion);
    const { id, name, path, checksum, repeatable, ops } = file;
    const steps = read.steps.map((step) => ({ ...step, level: 0, reasons: [], losses: [], events: [] }));
    const [version, isStepwise] = [file.version || undefined, file.transactional === false];
    pending.push({
      ...read,
      migration: { id, version, name, path, checksum, repeatable, ops, steps, isStepwise, progress },
    });
  }
  return { settings, history, graph, entries, pending };
}
