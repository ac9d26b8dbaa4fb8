import type { Adapter } from '@sbtools/postgres';
import { qualifiedName, routineSignature } from '@sbtools/schema';
import type { Command, Model } from '../model/model.js';

/** What one role holds, as the engine answers it. */
export interface Privileges {
  /** The columns that each command may name, by table or view. */
  relations: Map<string, Record<Command, string[]>>;
  routines: Set<string>;
  /** The roles whose policies apply to it. */
  memberOf: Set<string>;
}

const columnsWhere = (condition: string): string =>
  `coalesce(array_agg(attname::text order by attnum) filter (where has_schema_privilege($1, relnamespace, 'usage') and ${condition}), '{}')`;
const holding = (privilege: string): string => `has_column_privilege($1, attrelid, attnum, '${privilege}')`;
const updatable = (bit: number): string => `pg_relation_is_updatable(attrelid, true) & ${bit} > 0`;

const RELATIONS = `
  select id, ${columnsWhere(holding('select'))} as "select",
    ${columnsWhere(`${holding('insert')} and attgenerated = '' and attidentity <> 'a' and ${updatable(8)}`)} as "insert",
    ${columnsWhere(`${holding('update')} and attgenerated = '' and attidentity <> 'a' and ${updatable(4)}`)} as "update",
    ${columnsWhere(`has_table_privilege($1, attrelid, 'delete') and ${updatable(16)}`)} as "delete"
  from unnest($2::text[], $3::text[]) wanted (id, name)
  join pg_catalog.pg_class on pg_class.oid = name::regclass
  join pg_catalog.pg_attribute on attrelid = pg_class.oid and attnum > 0 and not attisdropped
  group by id`;

const ROUTINES = `
  select id from unnest($2::text[], $3::text[]) wanted (id, signature)
  join pg_catalog.pg_proc on pg_proc.oid = to_regprocedure(signature)
  where has_function_privilege($1, pg_proc.oid, 'execute') and has_schema_privilege($1, pronamespace, 'usage')`;

const ROLES = `select rolname::text as id from pg_catalog.pg_roles where pg_has_role($1, oid, 'usage')`;

export async function readPrivileges(database: Adapter, model: Model, role: string): Promise<Privileges> {
  const relations = [
    ...[...model.tables.values()].map(({ id, table }) => ({ id, name: qualifiedName(table) })),
    ...model.views.map(({ id, view }) => ({ id, name: qualifiedName(view) })),
  ];
  const granted = await database.query<Record<Command, string[]> & { id: string }>(RELATIONS, [
    role,
    relations.map(({ id }) => id),
    relations.map(({ name }) => name),
  ]);
  const idsOf = async (sql: string, ...params: unknown[]): Promise<Set<string>> =>
    new Set((await database.query<{ id: string }>(sql, [role, ...params])).map(({ id }) => id));
  return {
    relations: new Map(granted.map(({ id, ...columns }) => [id, columns])),
    routines: await idsOf(
      ROUTINES,
      model.routines.map(({ id }) => id),
      model.routines.map(({ routine }) => routineSignature(routine)),
    ),
    memberOf: (await idsOf(ROLES)).add('public'),
  };
}
