import type { Adapter } from '@sbtools/postgres';
import type { HistoryRecord, Migration } from '@sbtools/runners';
import { quoteIdent, quoteLiteral } from '@sbtools/schema';
import { type AppliedMigration, appliedDeleteSql, listLedgerRows } from '../applied.js';
import { constant } from '../sql-values.js';
import { hasRivalTable } from './foreign-tables.js';
import { fileFinder, recordFinder, withRunnerRecords } from './merge.js';
import { explainPrivilege, type RunnerHistory, readRunnerHistory, runnerDeleteSql } from './read.js';

/** Writes the runner's table, always in the transaction that writes the ledger. */
export class RunnerRecorder {
  private readonly files: Map<string, Migration>;
  private readonly firstByKey: Map<string, Migration>;
  private readonly recordOf: (file: Migration) => HistoryRecord | undefined;

  constructor(readonly history: RunnerHistory) {
    this.files = new Map(history.migrations.map((migration) => [migration.id, migration]));
    this.firstByKey = new Map(history.migrations.toReversed().map((file) => [history.table.keyOf(file), file]));
    this.recordOf = recordFinder(history, history.records);
  }

  /** What goes in the ledger's `runner` column. Callbacks and operations have no row in the runner's table. */
  nameFor(id: string): string | undefined {
    const file = this.files.get(id);
    return file && file.kind !== 'callback' ? this.history.name : undefined;
  }

  recordSql(id: string): string[] {
    const { table, name, columns = [] } = this.history;
    const file = this.files.get(id);
    if (!file || !this.nameFor(id)) return [];
    const record = this.recordOf(file);
    const isRecorded = record && !record.hasFailed && !record.isPassedOver && !file.repeatable;
    // Of two files with one version, the table can hold only the first.
    const isSecond = this.firstByKey.get(table.keyOf(file)) !== file;
    if (isRecorded || isSecond) return [];
    return [...(record?.hasFailed ? this.forgetSql(id) : []), table.insertSql(name, file, columns)];
  }

  forgetSql(id: string): string[] {
    const file = this.files.get(id);
    const record = file && this.recordOf(file);
    return record && !record.isPassedOver ? [runnerDeleteSql(this.history, record)] : [];
  }

  acceptEditSql(id: string): string[] {
    const { table, name } = this.history;
    const file = this.files.get(id);
    const record = file && this.recordOf(file);
    return file && record && table.checksumSql ? [table.checksumSql(name, record.key, file)] : [];
  }
}

/** The files that only the ledger has as applied, which the runner would run again. */
export function unrecordedIn(history: RunnerHistory, applied: readonly AppliedMigration[]): Migration[] {
  const fileOf = fileFinder(history);
  const files = new Set(applied.filter(({ runnerRecord }) => !runnerRecord).map(fileOf));
  return history.migrations.filter((file) => files.has(file) && file.kind !== 'callback');
}

async function createTable(adapter: Adapter, { table, name, schema }: RunnerHistory): Promise<void> {
  const [found] = await adapter.query<{ hasSchema: boolean; apiRoles: string[] }>(
    `select exists (select from pg_catalog.pg_namespace where nspname = $1) as "hasSchema",
       array(select rolname::text from pg_catalog.pg_roles where rolname in ('anon', 'authenticated')) as "apiRoles"`,
    [schema],
  );
  const script = [
    ...(found?.hasSchema ? [] : [`create schema ${quoteIdent(schema)}`]),
    table.createSql(name),
    // Supabase's default privileges would let any caller of the API rewrite it.
    ...(found?.apiRoles ?? []).map((role) => `revoke all on ${name} from ${role}`),
  ];
  await adapter.exec(script.join(';\n'));
}

/**
 * Makes the runner's table ready for writing, and brings it and the ledger in line: what the runner has undone leaves the
 * ledger, and what only the ledger has enters the table. Call it with the locks held, outside a transaction.
 */
export async function openRunnerRecorder(adapter: Adapter, historyId: number): Promise<RunnerRecorder | undefined> {
  const before = await readRunnerHistory(adapter);
  if (!before || (await hasRivalTable(adapter, before))) return undefined;
  const own = await listLedgerRows(adapter);
  const applied = withRunnerRecords(own, before);
  const kept = new Set(applied.filter(({ source }) => source !== 'runner').map(({ id }) => id));
  try {
    await adapter.exec('begin');
    if (!before.columns) await createTable(adapter, before);
    const recorder = new RunnerRecorder(before.columns ? before : ((await readRunnerHistory(adapter)) ?? before));
    const fileOf = fileFinder(before);
    const unmarked = own.filter(
      (row) => kept.has(row.id) && row.runner !== before.name && recorder.nameFor(fileOf(row)?.id ?? ''),
    );
    const missing = unrecordedIn(before, applied).flatMap(({ id }) => recorder.recordSql(id));
    const script = [
      ...own.filter(({ id }) => !kept.has(id)).map(({ id }) => appliedDeleteSql(historyId, id)),
      ...missing,
      `update _sbt.migrations set runner = ${constant(before.name)}
       where history_id = ${historyId} and id = any(array[${unmarked.map(({ id }) => quoteLiteral(id)).join(', ')}]::text[])`,
      'commit',
    ];
    await adapter.exec(script.join(';\n'));
    return missing.length === 0 ? recorder : new RunnerRecorder((await readRunnerHistory(adapter)) ?? before);
  } catch (error) {
    await adapter.exec('rollback').catch(() => {});
    return explainPrivilege(error, before);
  }
}
