import type { Adapter } from '@sbtools/postgres';
import { objectId, qualifiedName, quoteIdent } from '@sbtools/schema';
import { SbtError } from '@sbtools/sdk';
import { type KeptColumn, keptName, type StoredArtifact } from './artifact.js';
import { requireArtifact } from './catalog.js';
import { liftingForcedRls, silencingTriggers, whileAltered, withExactText } from './exactly.js';
import { type LiveColumn, type LiveTable, liveTable, ownRows } from './live-table.js';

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
  const artifact = await requireArtifact(adapter, name);
  const rows = await refill(adapter, artifact, await sourceTable(adapter, artifact));
  await markRestored(adapter, name);
  return rows;
}

export async function markRestored(adapter: Adapter, name: string): Promise<void> {
  await adapter.query('update _sbt.artifacts set restored_at = pg_catalog.clock_timestamp() where name = $1', [name]);
}

interface Pair {
  kept: KeptColumn;
  live: LiveColumn;
  /** The kept text, as a value of the live column's type. */
  value: string;
}

/** `into` names another column for a column's values. */
export function refill(
  adapter: Adapter,
  artifact: StoredArtifact,
  { oid }: LiveTable,
  into = artifact.column,
): Promise<number> {
  return withExactText(adapter, async () => {
    // Read again, for type names that hold under the empty search path.
    const table = await liveTable(adapter, oid);
    if (!table) throw cannotRestore(artifact, 'its table is gone');
    const pairs = pairColumns(artifact, table, into);
    const written = pairs.filter(({ kept, live }) => !live.isGenerated && (into === undefined || !kept.isKey));
    if (written.length === 0 && into !== undefined) return artifact.rowCount;
    const alterations = [...(await liftingForcedRls(adapter, table)), ...(await silencingTriggers(adapter, table))];
    for (const { live } of into === undefined ? [] : written.filter((pair) => pair.live.isAlwaysIdentity)) {
      const alter = `alter table ${qualifiedName(table)} alter ${quoteIdent(live.name)} set generated`;
      alterations.push([`${alter} by default`, `${alter} always`]);
    }
    const sql = into === undefined ? insertRows(artifact, table, written) : updateRows(artifact, table, written, pairs);
    const { rowCount } = await whileAltered(adapter, alterations, () => adapter.exec(sql));
    for (const pair of written) await advanceSequence(adapter, pair);
    return rowCount;
  });
}

function pairColumns(artifact: StoredArtifact, table: LiveTable, into: string | undefined): Pair[] {
  const isSameTable = table.oid === artifact.details.tableOid;
  return artifact.details.columns.flatMap((kept, index) => {
    const name = kept.name === artifact.column ? into : kept.name;
    const live =
      table.columns.find((each) => each.name === name) ??
      table.columns.find((each) => isSameTable && each.number === kept.number);
    if (live) return { kept, live, value: `kept.${keptName(index)}::${live.castType}` };
    // A column that was dropped after the table was emptied has nowhere to go, and stays in the artifact.
    if (into === undefined) return [];
    throw cannotRestore(
      artifact,
      `${objectId(table.schema, table.name)} no longer has the column ${kept.name}`,
      'Restore that first.',
    );
  });
}

/** A row whose key has been taken since is left out: the newer row wins. */
function insertRows({ storage, kind }: StoredArtifact, table: LiveTable, written: Pair[]): string {
  const columns = written.length > 0 ? `(${written.map(({ live }) => quoteIdent(live.name)).join(', ')})` : '';
  const insert = `insert into ${qualifiedName(table)} ${columns} overriding system value
    select ${written.map(({ value }) => value).join(', ')} from ${storage} kept`;
  const key = written.filter(({ live }) => table.keys[0]?.includes(live.name));
  if (kind !== 'archive_table' || key.length !== table.keys[0]?.length) return insert;
  // ON CONFLICT would do the same, but not for a deferrable key.
  return `${insert} where not exists (select from ${ownRows(table)} live where ${sameKey(key)})`;
}

function updateRows({ storage }: StoredArtifact, table: LiveTable, written: Pair[], pairs: Pair[]): string {
  const assignments = written.map(({ live, value }) => `${quoteIdent(live.name)} = ${value}`);
  return `update ${ownRows(table)} live set ${assignments.join(', ')} from ${storage} kept where ${sameKey(pairs.filter(({ kept }) => kept.isKey))}`;
}

/** Compared as text, so that no operator of an extension's type is needed. */
const sameKey = (key: Pair[]): string =>
  key
    .map(
      ({ live, value }) =>
        `format('%s', live.${quoteIdent(live.name)}) collate "C" = format('%s', ${value}) collate "C"`,
    )
    .join(' and ');

/** So that the next new row does not get the number of a restored one. It never goes back. */
async function advanceSequence(adapter: Adapter, { kept, live }: Pair): Promise<void> {
  if (kept.lastValue === null || live.sequence === null) return;
  await adapter.query(
    `select setval(seqrelid, $2::bigint) from pg_sequence where seqrelid = $1::regclass
       and coalesce(($2::bigint::numeric - pg_sequence_last_value(seqrelid)) * seqincrement > 0, true)`,
    [live.sequence, kept.lastValue],
  );
}
