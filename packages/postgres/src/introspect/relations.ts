import type { Column, Constraint, Index, Table, View } from '@sbtools/schema';
import { type Catalog, chosen, isUserRelation, parseOptions, present, printed, typeOf } from './catalog.js';
import { accessColumns, type OwnedRow, ownedObject } from './privileges.js';

const indexWhere = (flag: string): string =>
  `(select ic.relname from pg_index i join pg_class ic on ic.oid = i.indexrelid where i.indrelid = c.oid and i.${flag})`;

const RELATIONS = `
  select c.oid, n.nspname as schema, c.relname as name, ${accessColumns('c.relowner', 'c.relacl', "'r'")},
    c.relkind as kind, c.relrowsecurity as "rlsEnabled", c.relforcerowsecurity as "rlsForced",
    case when c.relkind = 'p' then pg_get_partkeydef(c.oid) end as "partitionKey",
    pg_get_expr(c.relpartbound, c.oid) as bound,
    array(select pn.nspname || '.' || parent.relname from pg_inherits i
      join pg_class parent on parent.oid = i.inhparent join pg_namespace pn on pn.oid = parent.relnamespace
      where i.inhrelid = c.oid order by i.inhseqno) as parents,
    format_type(nullif(c.reloftype, 0), null) as "ofType", c.relpersistence = 'u' as unlogged,
    coalesce(f.ftoptions, c.reloptions) || array(select 'toast.' || unnest(toast.reloptions)) as options,
    nullif(am.amname, 'heap') as "accessMethod", space.spcname as tablespace, server.srvname as "foreignServer",
    ${indexWhere('indisclustered')} as "clusteredOn", c.relreplident as "replicaKind",
    case when c.relreplident = 'i' then ${indexWhere('indisreplident')} end as "replicaIndex",
    case when c.relkind in ('v', 'm') then pg_get_viewdef(c.oid) end as definition, not c.relispopulated as unpopulated
  from pg_class c
  join pg_namespace n on n.oid = c.relnamespace
  left join pg_class toast on toast.oid = c.reltoastrelid
  left join pg_am am on am.oid = c.relam
  left join pg_tablespace space on space.oid = c.reltablespace
  left join pg_foreign_table f on f.ftrelid = c.oid
  left join pg_foreign_server server on server.oid = f.ftserver
  where c.relkind in ('r', 'p', 'f', 'v', 'm') and ${isUserRelation('c')} and ${chosen('c.oid', 'pg_class')}`;

interface RelationRow extends OwnedRow {
  kind: 'r' | 'p' | 'f' | 'v' | 'm';
  rlsEnabled: boolean;
  rlsForced: boolean;
  partitionKey: string | null;
  bound: string | null;
  parents: string[];
  ofType: string | null;
  unlogged: boolean;
  options: string[];
  accessMethod: string | null;
  tablespace: string | null;
  foreignServer: string | null;
  clusteredOn: string | null;
  replicaKind: 'd' | 'n' | 'f' | 'i';
  replicaIndex: string | null;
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
  const { rlsForced, partitionKey, bound, parents, unlogged, accessMethod, tablespace, clusteredOn, foreignServer } =
    row;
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
      options: parseOptions(row.options),
      accessMethod,
      tablespace,
      clusteredOn,
      replicaIdentity: replicaIdentityOf(row),
      foreignServer,
    }),
  };
}

function replicaIdentityOf({ kind, replicaKind, replicaIndex }: RelationRow): Table['replicaIdentity'] {
  if (kind === 'f' || replicaKind === 'd') return undefined;
  if (replicaIndex !== null) return { index: replicaIndex };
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
    definition: printed(row.definition).trim().replace(/;$/, ''),
    columns: parts.columns.get(row.oid) ?? [],
    indexes: parts.indexes.get(row.oid) ?? [],
    ...present({ options: parseOptions(row.options.map(withPlainBoolean)), unpopulated: row.unpopulated }),
  };
}
