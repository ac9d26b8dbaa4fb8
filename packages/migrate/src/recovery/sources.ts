import type { Adapter } from '@sbtools/postgres';
import { quoteIdent } from '@sbtools/schema';
import { type ArtifactKind, type DataLoss, keptName } from './artifact.js';
import { type LiveColumn, type LiveTable, liveTable, survivingKey } from './live-table.js';
import { asText } from './session-settings.js';

/** What one statement destroys in one table. It is copied once, however many artifacts it makes. */
export interface CopySource {
  table: LiveTable;
  /** Every column that one of the artifacts holds. */
  columns: LiveColumn[];
  key?: string[];
  artifacts: { kind: ArtifactKind; column?: string; columns: LiveColumn[] }[];
}

type TableLoss = Pick<DataLoss, 'kind'> & { column?: string };

function kindOf({ kind }: TableLoss, key: string[] | undefined): ArtifactKind {
  if (kind === 'dropTable') return 'soft_drop_table';
  if (kind === 'truncate') return 'archive_table';
  if (!key) return 'archive_column';
  return kind === 'dropColumn' ? 'soft_drop_column' : 'backup_column';
}

function sourceOf(table: LiveTable, losses: readonly TableLoss[]): CopySource {
  const key = survivingKey(
    table,
    losses.flatMap(({ column }) => column ?? []),
  );
  const artifacts = losses.map((loss) => ({
    kind: kindOf(loss, key),
    column: loss.column,
    columns: table.columns.filter(
      ({ name }) => loss.column === undefined || !key || key.includes(name) || name === loss.column,
    ),
  }));
  const columns = table.columns.filter((column) => artifacts.some((artifact) => artifact.columns.includes(column)));
  return { table, columns, key, artifacts };
}

/** Leaves out what does not exist. A table's inheritance children lose what it does. */
export async function copySources(adapter: Adapter, losses: readonly DataLoss[]): Promise<CopySource[]> {
  const tables = new Map<string, LiveTable | undefined>();
  const found = new Map<number, { table: LiveTable; losses: Map<string | undefined, TableLoss> }>();
  for (const loss of losses.filter(({ kind }) => kind !== 'dropSequence')) {
    const column = 'column' in loss ? loss.column : undefined;
    const pending: Parameters<typeof liveTable>[1][] = [{ schema: loss.schema, table: loss.table }];
    for (const which of pending) {
      const table = tables.get(JSON.stringify(which)) ?? (await liveTable(adapter, which));
      tables.set(JSON.stringify(which), table);
      if (!table || (column !== undefined && !table.columns.some(({ name }) => name === column))) continue;
      const entry = found.get(table.oid) ?? { table, losses: new Map() };
      found.set(table.oid, entry);
      entry.losses.set(column, { kind: loss.kind, column });
      pending.push(...table.children);
    }
  }
  return [...found.values()].map((entry) => sourceOf(entry.table, [...entry.losses.values()]));
}

/** A cast gives these types' own text, and is quicker. */
const CASTS_EXACTLY = new Set(['smallint', 'integer', 'bigint', 'text', 'character varying', 'uuid']);

/** The values of a row as text, for a select list. */
export const textValuesSql = (columns: readonly LiveColumn[], row: string): string =>
  columns
    .map(({ name, castType }, index) => {
      const value = `${row}.${quoteIdent(name)}`;
      return `${CASTS_EXACTLY.has(castType) ? `${value}::text collate "C"` : asText(value)} as ${keptName(index)}`;
    })
    .join(', ');
