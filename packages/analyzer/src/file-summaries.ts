import type { HistoryFile } from '@sbtools/runners';
import type { SqlAstData } from '@sbtools/sdk';
import type { Change } from '@sbtools/sql/changes';
import type { Catalog, FoldEvent, Outcome, Trail } from '@sbtools/sql/fold';

type FileSummary = SqlAstData['files'][number];

/** Whether a change throws away rows or values, in a table that was there before its file. */
function destroysData({ change, catalog, file }: FoldEvent, { dropped }: Outcome): boolean {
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
export class FileSummariser {
  private tables: Trail[] = [];
  private policies: FileSummary['policies'] = [];
  private riskFlags = { hasTransaction: false, hasDestructive: false };

  record(step: FoldEvent, outcome: Outcome): void {
    const { change } = step;
    this.riskFlags.hasTransaction ||= change.kind === 'transaction' && change.action === 'begin';
    this.riskFlags.hasDestructive ||= destroysData(step, outcome);
    for (const { kind, id, column } of outcome.created) {
      if (kind === 'table' && column === undefined && !id.startsWith('pg_temp.'))
        this.tables.push(step.catalog.trail(id));
      if (kind === 'policy' && change.kind === 'createPolicy')
        this.policies.push({ id, command: change.command, roles: change.roles });
    }
  }

  finish({ migration, path, statementCount }: HistoryFile, catalog: Catalog, opaqueBlockCount: number): FileSummary {
    const entities = [...new Set(this.tables.map((trail) => catalog.currentId(trail)))]
      .flatMap((id) => catalog.table(id) ?? [])
      .map(({ id, schema, name, columns }) => ({
        id,
        schema,
        name,
        columns: columns.map(({ name, type, nullable }) => ({ name, type, nullable })),
      }));
    const { filename, version, checksum } = migration;
    const { policies, riskFlags } = this;
    this.tables = [];
    this.policies = [];
    this.riskFlags = { hasTransaction: false, hasDestructive: false };
    return {
      filename,
      path,
      version,
      checksum,
      statementCount,
      opaqueBlockCount,
      entities,
      policies,
      riskMeta: { riskFlags },
    };
  }
}
