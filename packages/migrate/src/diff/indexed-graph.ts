import {
  type Column,
  type Constraint,
  type Dependency,
  objectId,
  parseTypeName,
  qualifiedName,
  type SchemaGraph,
  type Table,
  type UserType,
} from '@sbtools/schema';
import type { Catalog } from '@sbtools/sql/fold';
import { catalogOf } from '@sbtools/sql/fold';
import type { Key } from './action.js';
import { append, byId } from './collections.js';
import { columnKey, constraintKey, relationName, tableKey, typeKey } from './keys.js';

export const parentsOf = (table: Table): string[] =>
  table.partitionOf ? [table.partitionOf.table] : (table.inherits ?? []);

export const hasIndex = ({ type }: Constraint): boolean => type !== 'check' && type !== 'foreign_key';

/** The id that a type would have in the graph. Built-ins have none. */
export function typeIdOf(type: string): string | undefined {
  if (!type.includes('.')) return undefined;
  const { schema, name } = parseTypeName(type);
  return schema === undefined ? undefined : objectId(schema, name);
}

/** One of the two graphs, indexed so that no question about it needs a scan. */
export class IndexedGraph {
  readonly tables: ReadonlyMap<string, Table>;
  readonly types: ReadonlyMap<string, UserType>;
  readonly views;
  readonly functions;
  readonly triggers;
  readonly sequences;
  readonly others;
  readonly defaultPrivileges;
  readonly children = new Map<string, Table[]>();
  /** By table id: the tables whose foreign keys point at it. */
  readonly referrers = new Map<string, Table[]>();
  /** The ids of types whose values something stores, and of those stored inside an array or a composite. */
  readonly storedTypes = new Set<string>();
  readonly nestedTypes = new Set<string>();
  readonly tableTypes = new Set<string>();
  /** The constraints that views and functions depend on. */
  readonly reliedOn = new Set<Key>();
  /** The tables on which an UPDATE sets off a trigger or a rule. */
  readonly hasUpdateHooks = new Set<string>();
  readonly takenNames = new Set<Key>();
  /** The names of NOT NULL constraints that are not the default for their column. */
  readonly notNullNames = new Set<string>();
  private cachedCatalog: Catalog | undefined;
  private readonly columns = new Map<Key, Column>();
  private readonly constraintsByIndex = new Map<string, Key>();

  constructor(readonly graph: SchemaGraph) {
    this.tables = byId(graph.tables);
    this.types = byId(graph.types);
    this.views = byId(graph.views);
    this.functions = byId(graph.functions);
    this.triggers = byId(graph.triggers);
    this.sequences = byId(graph.sequences);
    this.others = byId(graph.others);
    this.defaultPrivileges = byId(graph.defaultPrivileges);
    for (const table of graph.tables) this.addTable(table);
    for (const type of graph.types) this.addType(type);
    for (const { id } of [...graph.tables, ...graph.views, ...graph.sequences]) this.takenNames.add(relationName(id));
    for (const { schema, indexes } of [...graph.tables, ...graph.views]) {
      for (const { name } of indexes) this.takenNames.add(relationName(objectId(schema, name)));
    }
    for (const { dependsOn = [] } of [...graph.views, ...graph.functions]) {
      for (const { kind, id } of dependsOn) if (kind === 'constraint') this.reliedOn.add(`${kind}:${id}`);
    }
    for (const { schema, table, events } of graph.triggers) {
      if (events.includes('UPDATE')) this.hasUpdateHooks.add(objectId(schema, table));
    }
    for (const { kind, dependsOn = [] } of graph.others) {
      if (kind === 'RULE') for (const { id } of dependsOn) this.hasUpdateHooks.add(id);
    }
  }

  /** The graph as the lint's statement effects take it. */
  catalog(): Catalog {
    this.cachedCatalog ??= catalogOf(this.graph);
    return this.cachedCatalog;
  }

  column(table: string, name: string): Column | undefined {
    return this.columns.get(columnKey(table, name));
  }

  /** A table's name as SQL. */
  nameOf(id: string): string {
    const [schema = '', ...rest] = id.split('.');
    return qualifiedName(this.tables.get(id) ?? { schema, name: rest.join('.') });
  }

  /** The key of a table or view, for what stands on either. */
  relationKey(id: string): Key {
    return this.views.has(id) ? `view:${id}` : tableKey(id);
  }

  /** An index that backs a constraint goes by the constraint's key. */
  indexKey(id: string): Key {
    return this.constraintsByIndex.get(id) ?? `index:${id}`;
  }

  keysOf(dependencies: readonly Dependency[] = []): Key[] {
    return dependencies.map(({ kind, id, column }) => {
      if (kind === 'index') return this.indexKey(id);
      return kind === 'table' && column !== undefined ? columnKey(id, column) : `${kind}:${id}`;
    });
  }

  /** The key of the type, table or view that a type name stands for. */
  keysOfType(type: string): Key[] {
    const id = typeIdOf(type);
    if (id === undefined) return [];
    return [this.types.has(id) ? typeKey(id) : this.relationKey(id)];
  }

  /** A table and everything below it. */
  withDescendants(table: Table): Table[] {
    return [table, ...(this.children.get(table.id) ?? []).flatMap((child) => this.withDescendants(child))];
  }

  private addTable(table: Table): void {
    for (const parent of parentsOf(table)) append(this.children, parent, table);
    if (table.ofType) this.tableTypes.add(typeIdOf(table.ofType) ?? table.ofType);
    for (const column of table.columns) {
      this.columns.set(columnKey(table.id, column.name), column);
      this.store(column.type, false);
      if (column.notNull?.name) this.notNullNames.add(column.notNull.name);
    }
    for (const constraint of table.constraints) {
      if (constraint.references) append(this.referrers, constraint.references.table, table);
      if (!hasIndex(constraint)) continue;
      const index = objectId(table.schema, constraint.name);
      this.constraintsByIndex.set(index, constraintKey(table.id, constraint.name));
      this.takenNames.add(relationName(index));
    }
  }

  private addType(type: UserType): void {
    if (type.kind === 'domain') this.store(type.baseType, false);
    if (type.kind === 'range') this.store(type.subtype, true);
    if (type.kind === 'composite') for (const attribute of type.attributes) this.store(attribute.type, true);
  }

  private store(type: string, isNested: boolean): void {
    const id = typeIdOf(type);
    if (id === undefined) return;
    this.storedTypes.add(id);
    if (isNested || type.endsWith('[]')) this.nestedTypes.add(id);
  }
}
