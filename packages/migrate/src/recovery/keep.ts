import { type Adapter, introspect } from '@sbtools/postgres';
import { normalizeTypeName, objectId, quoteIdent, type SchemaGraph } from '@sbtools/schema';
import { type ArtifactKind, type DataLoss, type Details, type KeptColumn, keptName, storageOf } from './artifact.js';
import { definitionOf } from './definition.js';
import { liftingForcedRls, whileAltered, withExactText } from './exactly.js';
import { type LiveTable, liveTable, ownRows, survivingKey } from './live-table.js';

export interface KeepOrigin {
  migrationId: string;
  stepIndex: number;
}

interface Victim {
  kind: DataLoss['kind'];
  table: LiveTable;
  column?: string;
}

/**
 * Copies what a statement is about to destroy, in the open transaction, and gives the artifacts' names. The original is
 * left alone, so the statement fails or cascades as written. Values are kept as text, so they depend on no type.
 */
export function keepData(adapter: Adapter, losses: readonly DataLoss[], origin: KeepOrigin): Promise<string[]> {
  return withExactText(adapter, async () => {
    const victims = await victimsOf(adapter, losses);
    const names: string[] = [];
    let graph: SchemaGraph | undefined;
    for (const victim of victims) {
      const { table } = victim;
      // Reads go on meanwhile; a write would be missed by the copy.
      await adapter.exec(`lock table ${ownRows(table)} in exclusive mode`);
      const unforced = await liftingForcedRls(adapter, table);
      const firstRow = await whileAltered(adapter, unforced, () =>
        adapter.query(`select from ${ownRows(table)} limit 1`),
      );
      if (firstRow.length === 0) continue;
      graph ??= await introspect(adapter, { profile: 'postgres' });
      const lostColumns = victims.flatMap((other) => (other.table.oid === table.oid ? (other.column ?? []) : []));
      const key = survivingKey(table, lostColumns);
      const details: Details = {
        formatVersion: 1,
        tableOid: table.oid,
        columns: await columnsToKeep(adapter, victim, key),
        definition: definitionOf(graph, objectId(table.schema, table.name)),
      };
      names.push(
        await whileAltered(adapter, unforced, () => store(adapter, victim, kindOf(victim, key), details, origin)),
      );
    }
    return names;
  });
}

/** What exists of the losses, each once. A table's heirs lose what it does. */
async function victimsOf(adapter: Adapter, losses: readonly DataLoss[]): Promise<Victim[]> {
  const victims = new Map<string, Victim>();
  for (const loss of losses) {
    const column = 'column' in loss ? loss.column : undefined;
    const pending: Parameters<typeof liveTable>[1][] = [loss];
    for (const which of pending) {
      const table = await liveTable(adapter, which);
      if (!table || (column !== undefined && !table.columns.some(({ name }) => name === column))) continue;
      victims.set(JSON.stringify([table.oid, column]), { kind: loss.kind, table, column });
      pending.push(...table.heirs);
    }
  }
  return [...victims.values()];
}

function kindOf({ kind }: Victim, key: string[] | undefined): ArtifactKind {
  if (kind === 'dropTable') return 'soft_drop_table';
  if (kind === 'truncate') return 'archive_table';
  if (!key) return 'archive_column';
  return kind === 'dropColumn' ? 'soft_drop_column' : 'backup_column';
}

async function columnsToKeep(
  adapter: Adapter,
  { table, column }: Victim,
  key: string[] | undefined,
): Promise<KeptColumn[]> {
  const kept: KeptColumn[] = [];
  for (const { name, type, number, sequence } of table.columns) {
    const isKey = key?.includes(name) ?? false;
    if (column !== undefined && key && !isKey && name !== column) continue;
    const [position] = sequence
      ? await adapter.query<{ value: string | null }>('select pg_sequence_last_value($1::regclass)::text as value', [
          sequence,
        ])
      : [];
    kept.push({ name, type: normalizeTypeName(type), number, isKey, lastValue: position?.value ?? null });
  }
  return kept;
}

const RECORD = `
  insert into _sbt.artifacts (name, kind, source_schema, source_table, source_column, migration_id, step_index, details)
  select name, $2, $3, $4, $5, $6, $7, $8::text::json
  from generate_series(1, (select count(*) + 1 from _sbt.artifacts)) n, concat($1::text, '_' || nullif(n, 1)) name
  where not exists (select from _sbt.artifacts taken where taken.name = name.name) order by n limit 1
  returning id::text, name`;

async function store(
  adapter: Adapter,
  { table, column }: Victim,
  kind: ArtifactKind,
  details: Details,
  origin: KeepOrigin,
): Promise<string> {
  const suffix = kind.replace(/_(table|column)$/, '').replace('_', '');
  const stem = [table.schema === 'public' ? undefined : table.schema, table.name, column, suffix]
    .filter(Boolean)
    .join('_');
  const [record] = await adapter.query<{ id: string; name: string }>(RECORD, [
    stem.replace(/[^\p{L}\p{N}_]+/gu, '_'),
    kind,
    table.schema,
    table.name,
    column ?? null,
    origin.migrationId,
    origin.stepIndex,
    JSON.stringify(details),
  ]);
  if (!record) throw new Error(`No artifact was recorded for ${stem}`);
  // format() gives the type's own output, where a cast would trim char(n). IS NULL would hold for a row of NULLs.
  const values = details.columns.map(({ name }, index) => {
    const value = quoteIdent(name);
    return `(case when num_nulls(${value}) = 0 then format('%s', ${value}) end) collate "C" as ${keptName(index)}`;
  });
  const storage = storageOf(record.id);
  const { rowCount } = await adapter.exec(
    `create table ${storage} as select ${values.join(', ')} from ${ownRows(table)}`,
  );
  // Default privileges may have granted it to someone; with no policy, that gives them nothing.
  await adapter.exec(`alter table ${storage} enable row level security;
    update _sbt.artifacts set row_count = ${rowCount} where id = ${record.id}`);
  return record.name;
}
