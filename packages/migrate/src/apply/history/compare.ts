import type { Adapter } from '@sbtools/postgres';
import { didYouMean, SbtError } from '@sbtools/sdk';
import { type AppliedMigration, listAppliedMigrations } from '../../ledger/applied.js';
import { listProgress, type Progress } from '../../ledger/progress.js';
import { readRunnerHistory } from '../../ledger/runner-history/read.js';
import { listFailedSteps, type MigrationStepRow } from '../../ledger/steps.js';
import type { MigrationFile } from '../migration.js';
import { statementsChecksumOf, withStatementChecksums } from './comment-edits.js';

/** `partial` has committed some of its steps. `failed` has committed none. */
export type MigrationState = 'applied' | 'modified' | 'missing' | 'pending' | 'failed' | 'partial';

/** A file, a ledger row, or both. */
export interface HistoryEntry {
  id: string;
  state: MigrationState;
  file?: MigrationFile;
  applied?: AppliedMigration;
  progress?: Progress;
  failedStep?: MigrationStepRow;
  /** It is pending, and a later file has been applied. */
  isOutOfOrder?: boolean;
  /** The project's runner, if that began it and did not finish. */
  failedBy?: string;
}

export interface LedgerState {
  applied: AppliedMigration[];
  progress: Progress[];
  failedSteps: MigrationStepRow[];
  /** What the project's runner has not finished, or counts as done without having run it. */
  unsettled?: { id: string; failedBy?: string }[];
}

export async function readLedgerState(adapter: Adapter): Promise<LedgerState> {
  const runner = await readRunnerHistory(adapter);
  return {
    unsettled: runner?.records.flatMap(({ migration, hasFailed, isPassedOver }) =>
      migration && (hasFailed || isPassedOver)
        ? { id: migration.id, failedBy: hasFailed ? runner.title : undefined }
        : [],
    ),
    applied: await withStatementChecksums(adapter, await listAppliedMigrations(adapter)),
    progress: await listProgress(adapter),
    failedSteps: await listFailedSteps(adapter),
  };
}

export const isPending = (entry: HistoryEntry): entry is HistoryEntry & { file: MigrationFile } =>
  entry.file !== undefined && ['pending', 'failed', 'partial'].includes(entry.state);

const hasChecksum = (file: MigrationFile, recorded: string | undefined): boolean =>
  recorded !== undefined && (recorded === file.checksum || file.hasChecksum?.(recorded) === true);

/** A repeatable file runs again after any change, as its own runner has it. */
const differsOnlyInComments = (file: MigrationFile, { statementsChecksum }: AppliedMigration): boolean =>
  !file.repeatable && statementsChecksum !== undefined && statementsChecksum === statementsChecksumOf(file);

/** As sets, never by position: by id, and then by version, since a file may be given another name. */
function matchApplied(
  files: readonly MigrationFile[],
  applied: readonly AppliedMigration[],
): Map<MigrationFile, AppliedMigration> {
  const unclaimed = new Map(applied.map((row) => [row.id, row]));
  const matches = new Map<MigrationFile, AppliedMigration>();
  function claim(file: MigrationFile, row: AppliedMigration | undefined): void {
    if (row && unclaimed.delete(row.id)) matches.set(file, row);
  }
  for (const file of files) claim(file, unclaimed.get(file.id));
  const byVersion = new Map([...unclaimed.values()].map((row) => [row.version, row]));
  const rest = files.filter((file) => !matches.has(file) && file.version);
  for (const file of rest)
    if (hasChecksum(file, byVersion.get(file.version)?.checksum)) claim(file, byVersion.get(file.version));
  for (const file of rest) if (!matches.has(file)) claim(file, byVersion.get(file.version));
  return matches;
}

/** A callback is due whenever another migration is, or when it failed the last time. Otherwise it is not listed. */
function withCallbacks(entries: readonly HistoryEntry[]): HistoryEntry[] {
  const isDue = entries.some((entry) => isPending(entry) && entry.file.kind !== 'callback');
  return entries.flatMap((entry): HistoryEntry[] => {
    if (entry.file?.kind !== 'callback' || entry.progress) return [entry];
    return isDue ? [{ ...entry, state: 'pending', isOutOfOrder: false }] : [];
  });
}

/** The files in their order, and then what the ledger has and they lack. */
export function compareHistory(files: readonly MigrationFile[], ledger: LedgerState): HistoryEntry[] {
  const matches = matchApplied(files, ledger.applied);
  const underWay = new Map(ledger.progress.map((row) => [row.migrationId, row]));
  const failedSteps = new Map(ledger.failedSteps.map((step) => [step.migrationId, step]));
  const lastApplied = files.findLastIndex((file) => matches.has(file) && !file.repeatable);

  const entries = files.map((file, position): HistoryEntry => {
    const { id } = file;
    const [applied, progress, failedStep] = [matches.get(file), underWay.get(id), failedSteps.get(id)];
    underWay.delete(id);
    const isEdited =
      applied?.checksum !== undefined && !hasChecksum(file, applied.checksum) && !differsOnlyInComments(file, applied);
    if (applied && !(isEdited && file.repeatable) && file.kind !== 'callback')
      return { id, file, applied, state: isEdited ? 'modified' : 'applied' };
    // A step that failed by itself has been cleaned up after, and leaves only a note of where to look.
    const hasCommitted = progress && (progress.stepsDone > 0 || progress.inFlight?.cursor || !failedStep);
    const unsettled = ledger.unsettled?.find((each) => each.id === id);
    const failedBy = unsettled?.failedBy;
    const state = hasCommitted ? 'partial' : failedStep || failedBy ? 'failed' : 'pending';
    const isOutOfOrder = (position < lastApplied || (unsettled !== undefined && !failedBy)) && !hasCommitted;
    return { id, file, applied, progress, failedStep, failedBy, state, isOutOfOrder };
  });

  const claimed = new Set(matches.values());
  // Operations that a program applied never had a file.
  const orphans = ledger.applied.filter((row) => !claimed.has(row) && (row.path !== undefined || row.shared));
  const halfApplied = [...underWay.values()].filter(({ stepsDone }) => stepsDone > 0);
  return [
    ...withCallbacks(entries),
    ...orphans.map((applied): HistoryEntry => ({ id: applied.id, applied, state: 'missing' })),
    ...halfApplied.map((progress): HistoryEntry => ({ id: progress.migrationId, progress, state: 'missing' })),
  ];
}

interface Named {
  id: string;
  version?: string;
  path?: string;
}

/** Finds what a user means by an id, a version or a file's name or path. */
export function findNamed<Item>(items: readonly Item[], name: string, namesOf: (item: Item) => Named): Item {
  const tests = [
    ({ id }: Named) => id === name,
    ({ version }: Named) => version === name,
    ({ path }: Named) => path !== undefined && `/${path}`.endsWith(`/${name.replace(/^\.\//, '')}`),
  ];
  const found = tests.map((test) => items.filter((item) => test(namesOf(item)))).find(({ length }) => length > 0) ?? [];
  const [only] = found;
  if (only !== undefined && found.length === 1) return only;
  const ids = (some: readonly Item[]): string[] => some.map((item) => namesOf(item).id);
  throw only === undefined
    ? new SbtError('UNKNOWN_MIGRATION', `There is no migration "${name}"`, {
        hint: `${didYouMean(name, ids(items))}sbt migrate status lists them.`,
      })
    : new SbtError('AMBIGUOUS_MIGRATION', `"${name}" names ${found.length} migrations`, {
        hint: `Give one of their ids: ${ids(found).join(', ')}.`,
      });
}

export const findEntry = (entries: readonly HistoryEntry[], name: string): HistoryEntry =>
  findNamed(entries, name, ({ id, file, applied }) => ({
    ...applied,
    id,
    ...(file && { version: file.version, path: file.path }),
  }));
