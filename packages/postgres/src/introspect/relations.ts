import type { Column, Constraint, Index, Table, View } from '@sbtools/schema';
import {
  type Catalog,
  fieldOf,
  globalName,
  isUserRelation,
  oidFilter,
  parseOptions,
  present,
  relationId,
  requireDefinition,
  schemaName,
  typeOf,
} from './catalog.js';
import { accessColumns, type OwnedRow, ownedObject } from './privileges.js';

const RELATIONS = `
  select c.oid, ${schemaName('c.relnamespace')} as schema, c.relname as name, ${accessColumns('c.relowner', 'c.relacl', "'r'")},
    c.relkind as kind, c.relrowsecurity as "rlsEnabled", c.relforcerowsecurity as "rlsForced",
    case when c.relkind = 'p' then pg_get_partkeydef(c.oid) end as "partitionKey",
    pg_get_expr(c.relpartbound, c.oid) as bound,
    array(select ${relationId('i.inhparent')} from pg_inherits i where i.inhrelid = c.oid order by i.inhseqno) as parents,
    format_type(nullif(c.reloftype, 0), null) as "ofType", c.relpersistence = 'u' as unlogged,
    c.reloptions as options, ${fieldOf('pg_class', 'c.reltoastrelid', 'reloptions')} as "toastOptions",
    nullif(${globalName('pg_am', 'c.relam')}, 'heap') as "accessMethod",
    ${globalName('pg_tablespace', 'c.reltablespace')} as tablespace,
    case when c.relkind = 'f' then (
      select json_build_object('server', ${globalName('pg_foreign_server', 'ftserver')}, 'options', ftoptions)
      from pg_foreign_table where ftrelid = c.oid) end as "foreign",
    c.relreplident as "replicaKind",
    array(select json_build_object('name', ${fieldOf('pg_class', 'indexrelid', 'relname')},
        'isClustered', indisclustered, 'isReplica', indisreplident)
      from pg_index where indrelid = c.oid and (indisclustered or indisreplident)) as "markedIndexes",
    case when c.relkind in ('v', 'm') then pg_get_viewdef(c.oid) end as definition, not c.relispopulated as unpopulated
  from pg_class c
  where c.relkind in ('r', 'p', 'f', 'v', 'm') and ${isUserRelation('c')} and ${oidFilter('c.oid', 'pg_class')}`;

interface RelationRow extends OwnedRow {
  kind: 'r' | 'p' | 'f' | 'v' | 'm';
  rlsEnabled: boolean;
  rlsForced: boolean;
  partitionKey: string | null;
  bound: string | null;
  parents: string[];
  ofType: string | null;
  unlogged: boolean;
  options: string[] | null;
  toastOptions: string[] | null;
  accessMethod: string | null;
  tablespace: string | null;
  foreign: { server: string; options: string[] | null } | null;
  replicaKind: 'd' | 'n' | 'f' | 'i';
  markedIndexes: { name: string; isClustered: boolean; isReplica: boolean }[];
  definition: string | null;
  unpopulated: boolean;
}

/** The parts of relations and types, by oid. */
export interface Parts {
  columns: ReadonlyMap<number, Column[]>;
  constraints: ReadonlyMap<number, Constraint[]>;
  indexes: ReadonlyMap<number, Index[]>;
}

export async function readRelations(catalog: Catalog, parts: Parts): Promise<{ tables: Table[]; views: View[] }> {
  const rows = await catalog.rows<RelationRow>(RELATIONS);
  const isView = (row: RelationRow): boolean => row.kind === 'v' || row.kind === 'm';
  return {
    tables: rows.filter((row) => !isView(row)).map((row) => toTable(catalog, row, parts)),
    views: rows.filter(isView).map((row) => toView(catalog, row, parts)),
  };
}

function toTable(catalog: Catalog, row: RelationRow, parts: Parts): Table {
  const { rlsForced, partitionKey, bound, parents, unlogged, accessMethod, tablespace } = row;
  return {
    ...ownedObject(catalog, 'pg_class', row),
    kind: row.kind === 'p' ? 'partitioned' : row.kind === 'f' ? 'foreign' : 'table',
    columns: parts.columns.get(row.oid) ?? [],
    constraints: parts.constraints.get(row.oid) ?? [],
    indexes: parts.indexes.get(row.oid) ?? [],
    rlsEnabled: row.rlsEnabled,
    ...present({
      rlsForced,
      partitionKey,
      partitionOf: bound !== null && { table: parents.join(), bound },
      inherits: bound === null && parents,
      ofType: row.ofType && typeOf(row.ofType),
      unlogged,
      options: parseOptions(optionsOf(row)),
      accessMethod,
      tablespace,
      clusteredOn: row.markedIndexes.find(({ isClustered }) => isClustered)?.name,
      replicaIdentity: replicaIdentityOf(row),
      foreignServer: row.foreign?.server,
    }),
  };
}

const optionsOf = ({ foreign, options, toastOptions }: RelationRow): string[] => [
  ...(foreign?.options ?? options ?? []),
  ...(toastOptions ?? []).map((option) => `toast.${option}`),
];

function replicaIdentityOf({ kind, replicaKind, markedIndexes }: RelationRow): Table['replicaIdentity'] {
  if (kind === 'f' || replicaKind === 'd') return undefined;
  const index = replicaKind === 'i' && markedIndexes.find(({ isReplica }) => isReplica);
  if (index) return { index: index.name };
  return replicaKind === 'f' ? 'full' : 'nothing';
}

/** The catalog keeps a boolean as it was written: `on`, `1`, `yes`, or any unique start of such a word. */
function withPlainBoolean(option: string): string {
  const [, name, value = ''] = /^(security_invoker|security_barrier)=(.*)$/.exec(option) ?? [];
  return name ? `${name}=${/^(t|y|on|1)/i.test(value)}` : option;
}

function toView(catalog: Catalog, row: RelationRow, parts: Parts): View {
  return {
    ...ownedObject(catalog, 'pg_class', row),
    materialized: row.kind === 'm',
    definition: requireDefinition(row.definition).trim().replace(/;$/, ''),
    columns: parts.columns.get(row.oid) ?? [],
    indexes: parts.indexes.get(row.oid) ?? [],
    ...present({ options: parseOptions(optionsOf(row).map(withPlainBoolean)), unpopulated: row.unpopulated }),
  };
}
