import { type Dependency, normalizeTypeName, type Profile } from '@sbtools/schema';
import { withSpatialModifiers } from '../extensions/postgis.js';

/** The system catalog that holds an object, such as `pg_class`. */
export type CatalogName = string;

export interface Described {
  comment?: string;
  dependsOn?: Dependency[];
}

/** What each part of the graph is read with. */
export interface Catalog {
  profile: Profile;
  /** The server's major version. */
  version: number;
  /** Runs a query in which `USER_SCHEMAS` can be used. */
  rows<Row>(sql: string): Promise<Row[]>;
  /** The comment and dependencies of an object, or of the column with that number. */
  describe(catalog: CatalogName, oid: number, column?: number): Described;
}

/** The oids of the schemas that are not the platform's. */
export const USER_SCHEMAS = '$1::oid[]';

/**
 * A condition that is true for every row, and marks where `readSomeObjects` narrows a query to the chosen oids.
 * The query is left out altogether when no object of `catalog` is chosen.
 */
export const oidFilter = (oid: string, catalog: CatalogName = 'any'): string => `true /* chosen ${catalog} ${oid} */`;

/** The same mark for `pg_depend`, which is narrowed to what the chosen objects depend on. */
export const FILTERED_DEPENDENCIES = 'pg_depend /* chosen */';

/** Oids below this one are PostgreSQL's own. */
export const FIRST_USER_OID = 16384;

/** A condition: the object was not made by an extension, nor as a part of another object. */
export const isStandalone = (catalog: CatalogName, oid: string, partTypes = "'e', 'i'"): string =>
  `not exists (select from pg_depend part where part.classid = '${catalog}'::regclass and part.objid = ${oid}
     and part.objsubid = 0 and part.deptype in (${partTypes}))`;

/** A condition: the `pg_class` row is the user's. A partitioned table has internal dependencies of its own. */
export const isUserRelation = (alias: string): string =>
  `${alias}.relnamespace = any(${USER_SCHEMAS}) and ${isStandalone('pg_class', `${alias}.oid`, "'e'")}`;

/** An expression: the names of the columns with these numbers, in their order. */
export const columnNames = (relation: string, numbers: string): string =>
  `array(select (select attname::text from pg_attribute where attrelid = ${relation} and attnum = key.number)
     from unnest(${numbers}) with ordinality key (number, position) where key.number > 0 order by key.position)`;

// After each migration the server starts these queries anew, for a few rows. That costs less for a subquery than for a
// join, and less again for a function.

/** An expression: one field of the catalog's row with this oid. */
export const fieldOf = (catalog: CatalogName, oid: string, field: string): string =>
  `(select ${field} from ${catalog} wanted where wanted.oid = ${oid})`;

export const schemaName = (oid: string): string => `(select nspname from pg_namespace ns where ns.oid = ${oid})`;

/** An expression: a relation's id in the graph. */
export const relationId = (oid: string): string =>
  fieldOf('pg_class', oid, `${schemaName('relnamespace')} || '.' || relname`);

/** An expression: the bare name of an object that is in no schema, such as a tablespace. */
export const globalName = (catalog: CatalogName, oid: string): string =>
  `case when ${oid} <> 0 then (pg_identify_object_as_address('${catalog}'::regclass, ${oid}, 0)).object_names[1] end`;

/** An expression: a catalog object's name as SQL, with its schema. */
export const identityOf = (catalog: CatalogName, oid: string): string =>
  `(pg_identify_object('${catalog}'::regclass, nullif(${oid}, 0), 0)).identity`;

type Absent = null | undefined | false;

/** The fields that have a value. In the graph an optional field is absent rather than false or empty. */
export function present<Fields extends object>(
  fields: Fields,
): { [Key in keyof Fields]?: Exclude<Fields[Key], Absent> } {
  const kept: Record<string, unknown> = {};
  for (const key in fields) {
    const value = fields[key];
    if (value === null || value === undefined || value === false) continue;
    if (!Array.isArray(value) || value.length > 0) kept[key] = value;
  }
  return kept as { [Key in keyof Fields]?: Exclude<Fields[Key], Absent> };
}

/** `name=value` texts, as the catalog stores options and settings. */
export function parseOptions(entries: readonly string[] | null): Record<string, string> | undefined {
  if (!entries?.length) return undefined;
  const pairs = entries.map((entry) => [entry.slice(0, entry.indexOf('=')), entry.slice(entry.indexOf('=') + 1)]);
  return Object.fromEntries(pairs);
}

const spellings = new Map<string, string>();

/** What `format_type` printed, in the graph's spelling. A large schema repeats a few types very often. */
export function typeOf(formatted: string): string {
  const spelling = spellings.get(formatted) ?? normalizeTypeName(withSpatialModifiers(formatted));
  spellings.set(formatted, spelling);
  return spelling;
}

/** The functions that print definitions see past the snapshot, and give null for what was just dropped. */
export class SchemaChanged extends Error {}

export function requireDefinition(definition: string | null): string {
  if (definition === null) throw new SchemaChanged('an object was dropped while the schema was being read');
  return definition;
}
