import {
  type Column,
  type Dependency,
  memberId,
  objectId,
  parseTypeName,
  qualifiedName,
  quoteIdent,
  quoteLiteral,
  type SchemaGraph,
  type Table,
} from '@sbtools/schema';
import { isLockFailure } from '../../apply/run/lock-retry.js';
import { keptName, type StoredArtifact } from '../artifact.js';
import { type LiveTable, liveTable } from '../live-table.js';
import { type ColumnNames, type ColumnPair, pairColumns } from '../refill.js';
import { liftUnvalidated } from '../unvalidated.js';
import { fillInBatches } from './fill.js';
import type { StagedObjects } from './staged.js';
import type { Workspace } from './workspace.js';

/** A live table on its way to the definition `goal`. */
export interface Staging {
  workspace: Workspace;
  staged: StagedObjects;
  table: LiveTable;
  goal: Table;
  /** The schema now, and the one that `goal` is part of. */
  present: SchemaGraph;
  target: SchemaGraph;
  /** For the columns of `goal` that have their type and values now, the names that they have. */
  columns: Map<string, string>;
  /** The temporary names of the enums that had to be created, as SQL, by their own. */
  types: Map<string, string>;
  /** The ids of the tables whose rows are not back yet, so that no foreign key to them can be checked. */
  refilled: ReadonlySet<string>;
}

export interface ColumnToStage {
  artifact: StoredArtifact;
  /** Its name in the goal. */
  name: string;
  /** The present names of the key's columns. */
  names: ColumnNames;
}

const HAS_SUBSCRIBER = `
  select from pg_publication_tables p, pg_replication_slots s
  where (p.schemaname, p.tablename) in (select nspname, relname from pg_class c join pg_namespace n on n.oid = relnamespace
      where c.oid in (select $1::oid union select relid from pg_partition_tree($1::oid::regclass)))
    and s.database = current_database() and s.plugin = 'pgoutput' and not s.temporary limit 1`;

/** Whether the functions, types and sequences that a definition uses are the same now as in the goal. */
export function hasStableDependencies(
  { present, target, types }: Staging,
  dependsOn: readonly Dependency[] = [],
): boolean {
  const find = (graph: SchemaGraph, id: string): string | undefined =>
    JSON.stringify([...graph.functions, ...graph.types, ...graph.sequences].find((object) => object.id === id));
  const isStagedEnum = (id: string): boolean =>
    target.types.some((type) => type.id === id && types.has(qualifiedName(type)));
  return dependsOn.every(({ id }) => isStagedEnum(id) || find(present, id) === find(target, id));
}

export const withStagedTypes = ({ types }: Staging, sql: string): string =>
  [...types].reduce((text, [name, staged]) => text.replaceAll(`::${name}`, `::${staged}`), sql);

/** An enum that was dropped along with its column comes back under a temporary name too. */
async function stageEnum({ workspace, staged, present, target, types }: Staging, column: Column): Promise<void> {
  const { schema, name } = parseTypeName(column.type);
  const type = target.types.find(({ id }) => id === objectId(schema ?? '', name));
  if (type?.kind !== 'enum' || types.has(qualifiedName(type))) return;
  if (present.types.some(({ id }) => id === type.id) || !present.schemas.some(({ id }) => id === type.schema)) return;
  const temporary = qualifiedName({ schema: type.schema, name: workspace.newName() });
  await workspace.transaction(() =>
    workspace.adapter.exec(`create type ${temporary} as enum (${type.labels.map(quoteLiteral).join(', ')})`),
  );
  types.set(qualifiedName(type), temporary);
  staged.add('createType', type.id, `alter type ${temporary} rename to ${quoteIdent(type.name)}`);
}

/** Why a column must be filled under the table's lock, if it must. */
async function obstacleTo(
  staging: Staging,
  { artifact, names }: ColumnToStage,
  column: Column,
): Promise<string | undefined> {
  const { workspace, table } = staging;
  const key = artifact.details.columns.filter(({ isKey }) => isKey).map(names);
  if (column.identity || column.generated) return 'PostgreSQL rewrites the table to add such a column';
  if (table.children.length > 0 || column.inherited) return 'its table is part of an inheritance tree';
  if (!table.keys.some((columns) => columns.every((name) => key.includes(name))))
    return 'the key that it was kept by is gone';
  if (table.isRlsForced && column.default) return 'row-level security is forced on its table';
  const unvalidated = await workspace.transaction(() => liftUnvalidated(workspace.adapter, table));
  if (unvalidated.length > 0) return 'a NOT VALID constraint may refuse an update of its old rows';
  const hasSubscriber = await workspace.transaction(() => workspace.adapter.query(HAS_SUBSCRIBER, [table.oid]));
  if (hasSubscriber.length > 0) return 'a subscriber to its table would stop at a column with a temporary name';
  await stageEnum(staging, column);
  return hasStableDependencies(staging, column.dependsOn) ? undefined : 'its type or default has changed since';
}

async function addColumns(staging: Staging, columns: readonly Column[]): Promise<Map<string, string>> {
  const { workspace, table } = staging;
  const names = new Map(columns.map(({ name }) => [name, workspace.newName()]));
  const alter = `alter table ${qualifiedName(table)}`;
  // The default is set apart, so that it applies to new rows only and a volatile one rewrites nothing.
  const script = columns.flatMap(({ name, type, collation, default: value }) => [
    `${alter} add ${names.get(name)} ${withStagedTypes(staging, `::${type}`).slice(2)} ${collation ? `collate ${collation}` : ''}`,
    ...(value === undefined
      ? []
      : [`${alter} alter ${names.get(name)} set default ${withStagedTypes(staging, value)}`]),
  ]);
  await workspace.alter(table.oid, () => workspace.adapter.exec(script.join(';\n')));
  return names;
}

/**
 * Adds dropped columns under temporary names and fills them in batches. Clients cannot write to a column until it has
 * its name, so no write can be overwritten. Gives the number of rows for each artifact that it could do this for.
 */
export async function stageColumns(staging: Staging, wanted: readonly ColumnToStage[]): Promise<Map<string, number>> {
  const { workspace, staged, table, goal } = staging;
  const rows = new Map<string, number>();
  const note = (name: string, why: string): void =>
    workspace.options.onNote?.(`Writes to ${goal.id} wait while ${name} is filled: ${why}`);
  const possible: (ColumnToStage & { column: Column })[] = [];
  if (wanted.length > 0) await workspace.open();
  for (const each of wanted) {
    const column = goal.columns.find(({ name }) => name === each.name);
    const obstacle = column && (await obstacleTo(staging, each, column));
    if (obstacle) note(each.name, obstacle);
    else if (column) possible.push({ ...each, column });
  }
  if (possible.length === 0) return rows;
  const names = await addColumns(
    staging,
    possible.map(({ column }) => column),
  ).catch((error: unknown) => {
    if (isLockFailure(error)) throw error;
    for (const { name } of possible) note(name, 'it cannot be added ahead of the rest');
    return undefined;
  });
  const live = names && (await workspace.transaction(() => liveTable(workspace.adapter, table.oid)));
  if (!names || !live) return rows;

  for (const storageName of new Set(possible.map(({ artifact }) => artifact.storage.name))) {
    const group = possible.filter(({ artifact }) => artifact.storage.name === storageName);
    const byPosition = new Map<number, ColumnPair>();
    for (const { artifact, name, names: keyNames } of group) {
      const pairs = pairColumns(artifact, live, (kept) => (kept.isKey ? keyNames(kept) : names.get(name)));
      for (const [index, pair] of pairs.entries()) {
        const position = artifact.storage.positions[index] ?? index;
        byPosition.set(position, { ...pair, value: `kept.${keptName(position)}::${pair.live.castType}` });
      }
    }
    const positions = [...Array(Math.max(...byPosition.keys()) + 1).keys()];
    const defaulted = group.flatMap(({ name, column }) =>
      column.default === undefined ? [] : (names.get(name) ?? []),
    );
    const storage = group[0]?.artifact.storage;
    const matched = storage
      ? await fillInBatches(workspace, live, { ...storage, positions }, [...byPosition.values()], defaulted)
      : 0;
    for (const { artifact } of group) rows.set(artifact.name, matched);
  }
  for (const [name, temporary] of names) {
    staging.columns.set(name, temporary);
    staged.add(
      'addColumn',
      memberId(goal.schema, goal.name, name),
      `alter table ${qualifiedName(goal)} rename ${temporary} to ${quoteIdent(name)}`,
    );
  }
  return rows;
}
