import { quoteIdent, type Table } from '@sbtools/schema';
import type { Change, ColumnDefinition, ConstraintDefinition, Name, ObjectRef } from '@sbtools/sql/changes';
import type { Catalog } from '@sbtools/sql/fold';
import { alter } from './fix-sql.js';
import type { Subject } from './rule.js';

// Readings of a change that several rules share.

export const writtenName = ({ schema, name }: Name): string =>
  schema === undefined ? quoteIdent(name) : `${quoteIdent(schema)}.${quoteIdent(name)}`;

export const alteredTable = ({ change, catalog }: Subject): Table | undefined =>
  change.kind === 'alterTable' ? catalog.table(change.table) : undefined;

export interface AddedConstraint {
  table: Table;
  constraint: ConstraintDefinition;
  /** The ADD COLUMN that it is written on, without its constraints. */
  before: string[];
}

export function addedConstraint(
  subject: Subject,
  ...types: ConstraintDefinition['type'][]
): AddedConstraint | undefined {
  const { change } = subject;
  const table = alteredTable(subject);
  if (!table || change.kind !== 'alterTable') return undefined;
  if (change.action === 'addConstraint')
    return types.includes(change.constraint.type) ? { table, constraint: change.constraint, before: [] } : undefined;
  if (change.action !== 'addColumn') return undefined;
  const constraint = change.constraints.find(({ type }) => types.includes(type));
  const { name, type, notNull, default: fallback } = change.column;
  const column = [quoteIdent(name), type, notNull && 'not null', fallback && `default ${fallback.text}`]
    .filter(Boolean)
    .join(' ');
  return constraint && { table, constraint, before: [alter(table, `add column ${column}`)] };
}

export function addedColumn(subject: Subject): { table: Table; column: ColumnDefinition } | undefined {
  const { change } = subject;
  const table = alteredTable(subject);
  return table && change.kind === 'alterTable' && change.action === 'addColumn'
    ? { table, column: change.column }
    : undefined;
}

/** The columns that a CREATE TABLE or an ADD COLUMN declares, each with its id. */
export function declaredColumns({ change, catalog }: Subject): (ColumnDefinition & { id: string })[] {
  if (change.kind !== 'createTable' && !(change.kind === 'alterTable' && change.action === 'addColumn')) return [];
  const tableId = catalog.table(change.table)?.id ?? catalog.idFor(change.table);
  const columns = change.kind === 'createTable' ? change.columns.filter((column) => 'name' in column) : [change.column];
  return columns.map((column) => ({ ...column, id: `${tableId}.${column.name}` }));
}

type Found = Parameters<Subject['isOld']>[0] & { id: string };

/** The object that clients could be using under this reference. */
export function findObject(object: ObjectRef, catalog: Catalog): Found | undefined {
  switch (object.type) {
    case 'table':
    case 'view':
    case 'materializedView':
      return catalog.table(object) ?? catalog.view(object);
    case 'sequence':
      return catalog.sequence(object);
    case 'type':
    case 'domain':
      return catalog.type(object);
    case 'function':
      return catalog.function(object, object.args);
    case 'schema':
      return catalog.schema(object.name);
    case 'extension':
      return catalog.extension(object.name);
    case 'column':
      return findColumn(catalog.table(object.table), object.name);
    default:
      return undefined;
  }
}

const CLIENT_VISIBLE_TYPES = /^(view|materializedView|sequence|type|domain|function|schema)$/;

/** The id of an object that a statement takes to exist, though no migration makes it. */
export function outsideObjectId(object: ObjectRef, catalog: Catalog): string | undefined {
  if (!CLIENT_VISIBLE_TYPES.test(object.type) || findObject(object, catalog)) return undefined;
  return object.type === 'schema' ? object.name : catalog.idFor(object);
}

export function findColumn(table: Table | undefined, name: string): Found | undefined {
  const column = table?.columns.find((each) => each.name === name);
  return table && (column || table.columnsUnknown)
    ? { id: `${table.id}.${name}`, schema: table.schema, origin: column?.origin ?? table.origin }
    : undefined;
}

/** The ids of the tables and columns from earlier files whose data a change destroys. */
export function destroyedBy({ change, catalog, isOld }: Subject<Change>): string[] {
  const oldIds = (objects: (Found | undefined)[]): string[] =>
    objects.flatMap((object) => (object && isOld(object) ? object.id : []));
  if (change.kind === 'truncate') return oldIds(change.tables.map((name) => catalog.table(name)));
  if (change.kind === 'drop' && change.object.type === 'table') return oldIds([catalog.table(change.object)]);
  if (change.kind === 'drop' && change.object.type === 'schema' && change.cascade)
    return oldIds([catalog.schema(change.object.name)]);
  if (change.kind !== 'alterTable' || change.action !== 'dropColumn') return [];
  const table = catalog.table(change.table);
  return table?.columns.find(({ name }) => name === change.column)?.generated
    ? []
    : oldIds([findColumn(table, change.column)]);
}
