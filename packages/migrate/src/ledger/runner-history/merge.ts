import type { HistoryRecord, Migration } from '@sbtools/runners';
import type { AppliedMigration } from '../applied.js';
import { finishedRecords, type RunnerHistory, runnerDeleteSql } from './read.js';

/** Finds the file of a ledger row: by id, and then by version, since a file may be given another name. */
export function fileFinder({
  migrations,
}: RunnerHistory): (row: Pick<AppliedMigration, 'id' | 'version'>) => Migration | undefined {
  const byId = new Map(migrations.map((migration) => [migration.id, migration]));
  const byVersion = new Map(migrations.map((migration) => [migration.version, migration]));
  return ({ id, version }) => byId.get(id) ?? (version ? byVersion.get(version) : undefined);
}

/** Finds a file's record. Two files with one version share theirs. */
export function recordFinder(
  history: RunnerHistory,
  records = finishedRecords(history),
): (file: Migration) => HistoryRecord | undefined {
  const byFile = new Map(records.map((record) => [record.migration, record]));
  const byKey = new Map(records.map((record) => [record.key, record]));
  return (file) => byFile.get(file) ?? byKey.get(history.table.keyOf(file));
}

/** Stands for a checksum of the runner's that is not the file's. */
const OTHER_CHECKSUM = 'edited';

function appliedOf(history: RunnerHistory, record: HistoryRecord): AppliedMigration {
  const { key, migration, isEdited, appliedAt } = record;
  const time = new Date(appliedAt?.replace(/T[\d:.]+$/, '$&Z') ?? Number.NaN);
  return {
    id: migration?.id ?? key,
    version: migration?.version || undefined,
    name: migration?.name ?? '',
    path: migration?.path ?? key,
    source: 'runner',
    shared: false,
    checksum: isEdited && history.table.enforcedChecksum ? OTHER_CHECKSUM : undefined,
    appliedAt: Number.isNaN(time.getTime()) ? undefined : time,
    runnerRecord: { title: history.title, isEdited, deleteSql: runnerDeleteSql(history, record) },
  };
}

/** The ledger's rows without those that the runner has undone, and with what it has applied in the files' order. */
export function withRunnerRecords(own: readonly AppliedMigration[], history: RunnerHistory): AppliedMigration[] {
  // A table that has been dropped says nothing of what is applied.
  if (!history.columns) return [...own];
  const [fileOf, recordOf] = [fileFinder(history), recordFinder(history)];
  const theirs = new Set(finishedRecords(history));
  const places = new Map(history.migrations.map((migration, place) => [migration, place]));
  const placeOf = (file: Migration | undefined): number => (file && places.get(file)) ?? -1;

  const kept = own.flatMap((row): AppliedMigration[] => {
    const file = fileOf(row);
    const keys = [row.id, row.version?.replace(/^0+/, ''), row.version, row.path?.split('/').at(-1)];
    const record = file ? recordOf(file) : [...theirs].find(({ migration, key }) => !migration && keys.includes(key));
    if (!record) return file && row.runner === history.name ? [] : [row];
    // The runner has run the file again since it was edited, or has accepted the edit.
    const isSuperseded =
      row.runner === history.name && record.isEdited === false && !file?.hasChecksum(row.checksum ?? '');
    if (isSuperseded) return [];
    theirs.delete(record);
    return [{ ...row, runnerRecord: { title: history.title, deleteSql: runnerDeleteSql(history, record) } }];
  });

  const others = [...theirs].sort((left, right) => placeOf(left.migration) - placeOf(right.migration));
  const merged: AppliedMigration[] = [];
  for (const row of kept) {
    const next = others.findIndex(({ migration }) => placeOf(migration) > placeOf(fileOf(row)));
    merged.push(...others.splice(0, next < 0 ? others.length : next).map((record) => appliedOf(history, record)), row);
  }
  return [...merged, ...others.map((record) => appliedOf(history, record))];
}
