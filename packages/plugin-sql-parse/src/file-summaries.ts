import type { SqlAstData } from '@sbtools/sdk';
import type { Change } from '@sbtools/sql/changes/index';
import type { Catalog, HistoryFile, OpaqueBlock, Outcome, Step } from '@sbtools/sql/fold/index';

type FileSummary = SqlAstData['files'][number];

/** Whether a change throws away rows or values, in a table that was there before its file. */
function destroysData({ change, catalog, file }: Step, { dropped }: Outcome): boolean {
  const isOld = (origin: { file: string } | undefined): boolean => origin?.file !== file.path;
  const emptied = emptiedBy(change).map((name) => catalog.table(name));
  return (
    emptied.some((table) => isOld(table?.origin)) ||
    dropped.some(({ kind, origin }) => kind === 'table' && isOld(origin))
  );
}

function emptiedBy(change: Change): Parameters<Catalog['table']>[0][] {
  if (change.kind === 'truncate') return change.tables;
  return change.kind === 'data' && change.verb === 'delete' && !change.filtered ? [change.table] : [];
}

/** What each file creates, as it is at the end of that file, and its risk flags. */
export class FileSummaries {
  private readonly files: FileSummary[] = [];
  private tables: (() => string)[] = [];
  private policies: FileSummary['policies'] = [];
  private riskFlags = { hasTransaction: false, hasDestructive: false };

  record(step: Step, outcome: Outcome): void {
    const { change } = step;
    this.riskFlags.hasTransaction ||= change.kind === 'transaction' && change.action === 'begin';
    this.riskFlags.hasDestructive ||= destroysData(step, outcome);
    for (const { kind, id, column } of outcome.created) {
      if (kind === 'table' && column === undefined && !id.startsWith('pg_temp.')) this.tables.push(step.follow(id));
      if (kind === 'policy' && change.kind === 'createPolicy')
        this.policies.push({ id, command: change.command, roles: change.roles });
    }
  }

  finish({ migration, path, checksum, statementCount }: HistoryFile, catalog: Catalog): void {
    const entities = [...new Set(this.tables.map((currentId) => currentId()))]
      .flatMap((id) => catalog.table(id) ?? [])
      .map(({ id, schema, name, columns }) => ({
        id,
        schema,
        name,
        columns: columns.map(({ name, type, nullable }) => ({ name, type, nullable })),
      }));
    const { filename, version } = migration;
    const { policies, riskFlags } = this;
    this.files.push({
      filename,
      path,
      version,
      checksum,
      statementCount,
      opaqueBlockCount: 0,
      entities,
      policies,
      riskMeta: { riskFlags },
    });
    this.tables = [];
    this.policies = [];
    this.riskFlags = { hasTransaction: false, hasDestructive: false };
  }

  withOpaque(blocks: readonly OpaqueBlock[]): FileSummary[] {
    const counts = new Map<string, number>();
    for (const { file } of blocks) counts.set(file, (counts.get(file) ?? 0) + 1);
    return this.files.map((file) => ({ ...file, opaqueBlockCount: counts.get(file.path) ?? 0 }));
  }
}
