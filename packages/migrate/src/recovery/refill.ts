import type { Adapter } from '@sbtools/postgres';
import { objectId, qualifiedName, quoteIdent } from '@sbtools/schema';
import { SbtError } from '@sbtools/sdk';
import { type KeptColumn, keptName, type StoredArtifact } from './artifact.js';
import { requireRows } from './catalog.js';
import { type LiveColumn, type LiveTable, liveTable, ownRows } from './live-table.js';
import { byPages, inPages } from './online/progress.js';
import type { Workspace } from './online/workspace.js';
import { advanceSequence } from './sequences.js';
import {
  asText,
  disableReactions,
  reactionsTo,
  unforceRls,
  whileAltered,
  withCopySettings,
} from './session-settings.js';
import { keptRowParts, keptRowsSql } from './storage.js';
import { liftUnvalidated } from './unvalidated.js';

export const cannotRestore = (artifact: StoredArtifact, why: string, hint?: string): SbtError =>
  new SbtError('CANNOT_RESTORE', `${artifact.name} cannot be restored: ${why}`, {
    hint: `${hint ? `${hint} ` : ''}sbt recover export ${artifact.name} gives its rows.`,
    refusal: true,
  });

/** The table that the data came from, under its old name or, after a rename, its new one. */
export async function sourceTable(adapter: Adapter, artifact: StoredArtifact): Promise<LiveTable> {
  if (artifact.kind === 'archive_column') throw cannotRestore(artifact, 'its table had no key to match the rows by');
  const table = (await liveTable(adapter, artifact)) ?? (await liveTable(adapter, artifact.details.tableOid));
  if (table) return table;
  throw cannotRestore(artifact, `${objectId(artifact.schema, artifact.table)} is gone`, 'Restore the table first.');
}

/** Puts the kept values back into a table or column that exists, in the open transaction. Gives the number of rows. */
export async function refillFromArtifact(adapter: Adapter, name: string): Promise<number> {
  const artifact = await requireRows(adapter, name);
  const rows =
    artifact.kind === 'soft_drop_sequence'
      ? await restorePosition(adapter, artifact)
      : await refill(adapter, artifact, await sourceTable(adapter, artifact));
  await markRestored(adapter, name);
  return rows;
}

export async function restorePosition(
  adapter: Adapter,
  artifact: StoredArtifact,
  name = artifact.table,
): Promise<number> {
  await advanceSequence(
    adapter,
    qualifiedName({ schema: artifact.schema, name }),
    artifact.details.columns[0]?.lastValue ?? null,
  );
  return 1;
}

export async function markRestored(adapter: Adapter, name: string): Promise<void> {
  await adapter.query('update _sbt.artifacts set restored_at = pg_catalog.clock_timestamp() where name = $1', [name]);
}

/** Gives the table's name for a kept column, or nothing for one that has no place in it. */
export type ColumnNames = (kept: KeptColumn) => string | undefined;

export interface ColumnPair {
  kept: KeptColumn;
  live: LiveColumn;
  /** The kept text, as a value of the live column's type. */
  value: string;
}

/** By its old name or, in the table that it came from, by its number. */
export const presentNames =
  (artifact: StoredArtifact, table: LiveTable, into = artifact.column): ColumnNames =>
  (kept) => {
    if (kept.name === artifact.column) return into;
    const isSameTable = table.oid === artifact.details.tableOid;
    return table.columns.find(({ number }) => isSameTable && number === kept.number)?.name ?? kept.name;
  };

export function pairColumns(artifact: StoredArtifact, table: LiveTable, names: ColumnNames): ColumnPair[] {
  return artifact.details.columns.flatMap((kept, index) => {
    const live = table.columns.find(({ name }) => name === names(kept));
    if (live) return { kept, live, value: `kept.${keptName(index)}::${live.castType}` };
    // A column that was dropped after the table was emptied stays in the artifact.
    if (artifact.column === undefined) return [];
    throw cannotRestore(
      artifact,
      `${objectId(table.schema, table.name)} no longer has the column ${kept.name}`,
      'Restore that first.',
    );
  });
}

/** Joins `live` to `kept` in a way that can use the key's index. */
export const sameKeySql = (key: readonly ColumnPair[]): string =>
  key.map(({ live, value }) => `live.${quoteIdent(live.name)} ${live.equals} ${value}`).join(' and ');

export interface RefillOptions {
  names?: ColumnNames;
  /** Insert in batches, with progress and pauses for replicas. Give it only while no one waits for the transaction. */
  workspace?: Workspace;
  /** A kept row whose key is taken by a different row is an error. Otherwise it is left out. */
  isStrict?: boolean;
}

/** Inserts a table's rows, or updates a column by key, in one statement. Gives the number of rows. */
export function refill(
  adapter: Adapter,
  artifact: StoredArtifact,
  { oid }: LiveTable,
  options: RefillOptions = {},
): Promise<number> {
  return withCopySettings(adapter, async () => {
    // Read again, for type names that hold under the empty search path.
    const table = await liveTable(adapter, oid);
    if (!table) throw cannotRestore(artifact, 'its table is gone');
    const isColumn = artifact.column !== undefined;
    const pairs = pairColumns(artifact, table, options.names ?? presentNames(artifact, table));
    const written = pairs.filter(({ kept, live }) => !live.isGenerated && !(isColumn && kept.isKey));
    if (written.length === 0 && isColumn) return artifact.rowCount;
    // First, so that the application does not draw the number of a row that is being put back.
    for (const { kept, live } of written)
      if (live.sequence) await advanceSequence(adapter, live.sequence, kept.lastValue);

    const alterations = [
      ...unforceRls(table),
      ...(await liftUnvalidated(adapter, table)),
      ...disableReactions(await reactionsTo(adapter, table, isColumn ? 'update' : 'insert')),
    ];
    for (const { live } of isColumn ? written.filter((pair) => pair.live.isAlwaysIdentity) : []) {
      const alter = `alter table ${qualifiedName(table)} alter ${quoteIdent(live.name)} set generated`;
      alterations.push([`${alter} by default`, `${alter} always`]);
    }
    if (isColumn) {
      const sql = `update ${ownRows(table)} live set ${written.map(({ live, value }) => `${quoteIdent(live.name)} = ${value}`).join(', ')}
        from (${keptRowsSql(artifact.storage)}) kept where ${sameKeySql(pairs.filter(({ kept }) => kept.isKey))}`;
      return (await whileAltered(adapter, alterations, () => adapter.exec(sql))).rowCount;
    }
    const unlessPresent = artifact.kind === 'archive_table' ? unlessPresentSql(table, written, options.isStrict) : '';
    const insert = async (rowsSql: string): Promise<number> =>
      (await adapter.exec(insertSql(table, written, `(${rowsSql}) kept`) + unlessPresent)).rowCount;
    const { workspace } = options;
    // A row may refer to one in a later batch.
    const isBatched = workspace?.isLarge(artifact) && (await adapter.query(REFERS_TO_ITSELF, [table.oid])).length === 0;
    return whileAltered(adapter, alterations, () =>
      workspace && isBatched ? insertInBatches(workspace, artifact, insert) : insert(keptRowsSql(artifact.storage)),
    );
  });
}

const REFERS_TO_ITSELF = 'select from pg_constraint where conrelid = $1::oid and confrelid = conrelid';

async function insertInBatches(
  workspace: Workspace,
  artifact: StoredArtifact,
  insert: (rowsSql: string) => Promise<number>,
): Promise<number> {
  const [untouched, changed] = keptRowParts(artifact.storage);
  const job = `Filling ${objectId(artifact.schema, artifact.table)}`;
  const rows = await byPages(workspace, job, `_sbt.${artifact.storage.name}`, (from, to) =>
    insert(untouched(inPages('copied', from, to))),
  );
  return rows + (changed === undefined ? 0 : await insert(changed));
}

function insertSql(table: LiveTable, written: ColumnPair[], rows: string): string {
  const columns = written.length > 0 ? `(${written.map(({ live }) => quoteIdent(live.name)).join(', ')})` : '';
  return `insert into ${qualifiedName(table)} ${columns} overriding system value
    select ${written.map(({ value }) => value).join(', ')} from ${rows}`;
}

/** ON CONFLICT would do much the same, but not for a deferrable key. */
export function unlessPresentSql(table: LiveTable, pairs: readonly ColumnPair[], isStrict = false): string {
  const key = pairs.filter(({ live }) => table.keys[0]?.includes(live.name));
  if (key.length !== table.keys[0]?.length) return '';
  const sameValues = pairs.map(
    ({ live, value }) => `${asText(`live.${quoteIdent(live.name)}`)} is not distinct from ${asText(value)}`,
  );
  return ` where not exists (select from ${ownRows(table)} live where ${[sameKeySql(key), ...(isStrict ? sameValues : [])].join(' and ')})`;
}
