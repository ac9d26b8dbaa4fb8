import { type Adapter, introspect } from '@sbtools/postgres';
import { normalizeTypeName, objectId, qualifiedName, type SchemaGraph } from '@sbtools/schema';
import {
  type ArtifactKind,
  type DataLoss,
  type Definition,
  type Details,
  type KeptColumn,
  lossOf,
  type Storage,
} from './artifact.js';
import { definitionOf, sequenceDefinition } from './definition.js';
import { type LiveTable, ownRows } from './live-table.js';
import type { OnlineCopy } from './online/copy.js';
import { withoutTemporaryObjects } from './online/staged.js';
import { displaceAutovacuum } from './online/workspace.js';
import { sequencePosition } from './sequences.js';
import { unforceRls, whileAltered, withCopySettings } from './session-settings.js';
import { type CopySource, copySources, textValuesSql } from './sources.js';
import { isPublished, newStorageName, storeSql } from './storage.js';

export interface KeepOrigin {
  migrationId: string;
  stepIndex: number;
}

export interface KeepOptions {
  /** Copies made before the transaction. A table without a usable one is copied under its lock. */
  copies?: readonly OnlineCopy[];
  /** The rows are about to be deleted by DELETE, which lets reads go on. */
  isDelete?: boolean;
  /** The schema around a relation as it was before the transaction, to save reading the catalog under the lock. */
  schemaAround?(relation: { schema: string; name: string }): SchemaGraph;
  onNote?(message: string): void;
}

interface NewArtifact {
  kind: ArtifactKind;
  source: { schema: string; name: string };
  column?: string;
  rowCount: number;
  details: Omit<Details, 'formatVersion'>;
}

const RECORD = `
  insert into _sbt.artifacts (name, kind, source_schema, source_table, source_column, migration_id, step_index, row_count, details)
  select name, $2, $3, $4, $5, $6, $7, $8, $9::text::json
  from generate_series(1, (select count(*) + 1000 from _sbt.artifacts)) n, concat($1::text, '_' || nullif(n, 1)) name
  where not exists (select from _sbt.artifacts taken where taken.name = name.name) order by n limit 1
  on conflict (name) do nothing returning name`;

async function record(adapter: Adapter, artifact: NewArtifact, origin: KeepOrigin): Promise<string> {
  const { kind, source, column, rowCount } = artifact;
  const suffix = kind.replace(/_(table|column|sequence)$/, '').replace('_', '');
  const stem = [source.schema === 'public' ? undefined : source.schema, source.name, column, suffix]
    .filter(Boolean)
    .join('_');
  const details: Details = { formatVersion: 2, ...artifact.details };
  const params = [
    stem.replace(/[^\p{L}\p{N}_]+/gu, '_'),
    kind,
    source.schema,
    source.name,
    column ?? null,
    origin.migrationId,
    origin.stepIndex,
    rowCount,
    JSON.stringify(details),
  ];
  // The runner of another history in this database may have just taken the name.
  for (;;) {
    const [recorded] = await adapter.query<{ name: string }>(RECORD, params);
    if (recorded) return recorded.name;
  }
}

async function copyUnderLock(
  adapter: Adapter,
  { table, columns }: CopySource,
  keepsEmpty: boolean,
): Promise<{ storage: Storage; rowCount: number } | undefined> {
  return whileAltered(adapter, unforceRls(table), async () => {
    if (!keepsEmpty && (await adapter.query(`select from ${ownRows(table)} limit 1`)).length === 0) return undefined;
    const storage = {
      name: newStorageName(),
      positions: [...columns.keys()],
      hasChanges: false,
      isView: await isPublished(adapter),
    };
    await adapter.exec(storeSql(storage, `select ${textValuesSql(columns, 'live')} from ${ownRows(table)} live`));
    const [stored] = await adapter.query<{ rows: number }>(`select count(*)::float8 as rows from _sbt.${storage.name}`);
    return { storage, rowCount: stored?.rows ?? 0 };
  });
}

function hasSameColumns(graph: SchemaGraph, { schema, name, columns }: LiveTable): boolean {
  const known = graph.tables.find(({ id }) => id === objectId(schema, name))?.columns ?? [];
  return columns.every((live) =>
    known.some((column) => column.name === live.name && column.type === normalizeTypeName(live.type)),
  );
}

async function keepTable(
  adapter: Adapter,
  source: CopySource,
  options: KeepOptions,
  define: () => Promise<Definition | undefined>,
): Promise<NewArtifact[]> {
  const { table, key } = source;
  const positions = new Map<string, string | null>();
  for (const { name, sequence } of source.columns) {
    const isLost = source.artifacts.some(({ column }) => column === undefined || column === name);
    if (sequence && isLost) positions.set(name, await sequencePosition(adapter, sequence));
  }
  const online = options.copies?.find((copy) => copy.isOf(source));
  const finished = await online?.finish(source);
  if (online && !finished)
    options.onNote?.(
      `${objectId(table.schema, table.name)} changed after it was copied, so it is copied again while writes wait`,
    );
  // An empty table is worth an artifact if one of its sequences has been used.
  const copy =
    finished ??
    (await copyUnderLock(
      adapter,
      source,
      [...positions.values()].some((value) => value !== null),
    ));
  if (!copy) return [];

  const definition = await define();
  return source.artifacts.map(({ kind, column, columns }) => ({
    kind,
    source: table,
    column,
    rowCount: copy.rowCount,
    details: {
      tableOid: table.oid,
      columns: columns.map(
        ({ name, type, number }): KeptColumn => ({
          name,
          type: normalizeTypeName(type),
          number,
          isKey: key?.includes(name) ?? false,
          lastValue: positions.get(name) ?? null,
        }),
      ),
      storage: { ...copy.storage, positions: columns.map((each) => source.columns.indexOf(each)) },
      definition,
    },
  }));
}

async function keepSequence(
  adapter: Adapter,
  source: NewArtifact['source'],
  options: KeepOptions,
): Promise<NewArtifact[]> {
  const sequence = qualifiedName(source);
  const [found] = await adapter.query<{ oid: number; owner: string }>(
    "select oid, relowner::regrole::text as owner from pg_class where oid = to_regclass($1) and relkind = 'S'",
    [sequence],
  );
  if (!found) return [];
  // LOCK does not take sequences. This changes nothing, and keeps nextval() out until the transaction ends.
  await adapter.exec(`alter sequence ${sequence} owner to ${found.owner}`);
  const lastValue = await sequencePosition(adapter, sequence);
  if (lastValue === null) return [];
  const storage = { name: newStorageName(), positions: [0], hasChanges: false, isView: await isPublished(adapter) };
  await adapter.exec(storeSql(storage, `select '${lastValue}'::text as c1`));
  const columns = [{ name: 'last_value', type: 'bigint', number: 1, isKey: false, lastValue }];
  const graph = options.schemaAround?.(source) ?? (await introspect(adapter, { profile: 'postgres' }));
  const definition = sequenceDefinition(graph, objectId(source.schema, source.name));
  return [
    { kind: 'soft_drop_sequence', source, rowCount: 1, details: { tableOid: found.oid, columns, storage, definition } },
  ];
}

/** Like `keepData`, and says what each artifact holds. */
export function keepLosses(
  adapter: Adapter,
  losses: readonly DataLoss[],
  origin: KeepOrigin,
  options: KeepOptions = {},
): Promise<{ name: string; loss: DataLoss }[]> {
  let graph: Promise<SchemaGraph> | undefined;
  async function define({ table }: CopySource): Promise<Definition | undefined> {
    const known = options.schemaAround?.(table);
    if (known && hasSameColumns(known, table)) return definitionOf(known, objectId(table.schema, table.name));
    graph ??= introspect(adapter, { profile: 'postgres' });
    return definitionOf(withoutTemporaryObjects(await graph), objectId(table.schema, table.name));
  }
  return withCopySettings(adapter, async () => {
    const sources = await copySources(adapter, losses);
    // What can be done ahead for a table that was copied online is done before its lock is taken.
    const online = sources.filter((source) => options.copies?.some((copy) => copy.isOf(source)));
    const definitions = new Map<CopySource, Definition | undefined>();
    for (const source of online) definitions.set(source, await define(source));
    if (online.length > 0)
      await displaceAutovacuum(
        adapter,
        online.map(({ table }) => table.oid),
      );
    // The statement's own lock is taken at once: upgrading to it later could deadlock with a reader that then writes.
    for (const { table } of sources) {
      const mode = options.isDelete && !table.isRlsForced ? 'exclusive' : 'access exclusive';
      await adapter.exec(`lock table ${ownRows(table)} in ${mode} mode`);
    }
    const artifacts: NewArtifact[] = [];
    for (const { kind, schema, table: name } of losses)
      if (kind === 'dropSequence') artifacts.push(...(await keepSequence(adapter, { schema, name }, options)));
    for (const source of sources)
      artifacts.push(
        ...(await keepTable(adapter, source, options, async () => definitions.get(source) ?? define(source))),
      );
    const kept: { name: string; loss: DataLoss }[] = [];
    for (const artifact of artifacts) {
      const loss = lossOf({ ...artifact, schema: artifact.source.schema, table: artifact.source.name });
      kept.push({ name: await record(adapter, artifact, origin), loss });
    }
    return kept;
  });
}

/**
 * Copies what a statement is about to destroy, in the open transaction, and gives the artifacts' names. The original is
 * left alone, so the statement fails or cascades as written. Values are kept as text, so they depend on no type.
 */
export const keepData = async (adapter: Adapter, losses: readonly DataLoss[], origin: KeepOrigin): Promise<string[]> =>
  (await keepLosses(adapter, losses, origin)).map(({ name }) => name);
