import {
  type Constraint,
  type Dependency,
  type Extension,
  extensionId,
  inputArguments,
  isSameType,
  type Namespace,
  objectId,
  type Policy,
  type Publication,
  parseTypeName,
  type Routine,
  type Sequence,
  splitNames,
  type Table,
  type Trigger,
  type TypeParts,
  typeName,
  type UserType,
  type View,
  withoutModifiers,
} from '@sbtools/schema';
import type { Expression, Name, TypeText } from '../../changes/model/index.js';
import { type Expr, exprOf } from '../../code/index.js';
import type { Parser } from '../../text/index.js';
import { bindingOf } from '../binding/bound-sql.js';
import type { Catalog, FoundIndex, Lookup, Trail } from '../catalog.js';
import { dependantsOf, referenceTo } from './dependants.js';
import { BUILT_IN_TYPES, EXTENSION_OF_TYPE } from './known-types.js';
import type { FoldMemory } from './memory.js';
import type { Entry, Store } from './store.js';

export type RelationEntry = Entry<'table' | 'view' | 'sequence'>;

export const TEMP_SCHEMA = 'pg_temp';

export const hasIndex = ({ type }: Pick<Constraint, 'type'>): boolean => type !== 'check' && type !== 'foreign_key';

/** No `role` is the whole database. No setting's own name has a space. */
export const storedSettingId = (name: string, role = ''): string => `${name} ${role}`;

export interface ResolvedType {
  type: string;
  dependency?: Dependency;
  /** It is not PostgreSQL's, nor anything that the catalog holds. */
  unknown?: TypeParts;
}

/** What holds until the history sets something else. */
export interface SessionDefaults {
  searchPath: string;
  role: string;
  timeZone?: string;
  postgresVersion?: number;
  parser?: Parser;
}

/** Looks names up as a session would. */
export class StoredCatalog implements Catalog {
  private path = { text: '', role: '', schemas: [] as string[] };
  private readonly builtIns = new Map<string, ResolvedType>();
  private readonly typeParts = new Map<string, TypeParts>();

  constructor(
    readonly store: Store,
    private readonly renames: FoldMemory['renames'],
    readonly session: SessionDefaults,
  ) {}

  setting(name: string): string | undefined {
    const setting = this.store.get('setting', name);
    return setting?.local ? setting.local.value : setting?.session;
  }

  get postgresVersion(): number | undefined {
    return this.session.postgresVersion;
  }

  get timeZone(): string | undefined {
    return this.setting('timezone') ?? this.storedSetting('timezone') ?? this.session.timeZone;
  }

  /** What ALTER ROLE, or else ALTER DATABASE, has set for a role's later sessions. */
  storedSetting(name: string, role = this.sessionRole): string | undefined {
    return (this.store.get('setting', storedSettingId(name, role)) ?? this.store.get('setting', storedSettingId(name)))
      ?.session;
  }

  parseExpression(sql: string): Expr | undefined {
    const tree = this.session.parser?.expression(sql).tree;
    return tree && exprOf(tree);
  }

  trail(id: string): Trail {
    return { id, since: this.store.mark() };
  }

  currentId({ id, since }: Trail): string {
    const next = this.renames.get(id)?.find(({ mark }) => mark > since && mark <= this.store.mark());
    return next ? this.currentId({ id: next.to, since: next.mark }) : id;
  }

  get sessionRole(): string {
    return this.setting('session_authorization') ?? this.session.role;
  }

  get currentRole(): string {
    const role = this.setting('role');
    return role === undefined || role === 'none' ? this.sessionRole : role;
  }

  get searchPathText(): string {
    return this.setting('search_path') ?? this.session.searchPath;
  }

  /** The schemas of the search path, whether they exist or not. */
  get searchPath(): string[] {
    const text = this.searchPathText;
    const role = this.currentRole;
    if (text !== this.path.text || role !== this.path.role) {
      this.path = { text, role, schemas: splitNames(text, ',').map((schema) => (schema === '$user' ? role : schema)) };
    }
    return this.path.schemas;
  }

  /** Where an object with no schema is created, if anywhere. */
  get creationSchema(): string | undefined {
    return this.searchPath.find((schema) => schema === TEMP_SCHEMA || this.schema(schema));
  }

  idFor({ schema, name }: Name): string {
    return objectId(schema ?? this.creationSchema ?? 'public', name);
  }

  /** The first thing that `find` gives in the schemas where a name is looked for. */
  search<Found>(name: Name, find: (schema: string) => Found | undefined): Found | undefined {
    if (name.schema !== undefined) return find(name.schema);
    let found = find(TEMP_SCHEMA);
    for (const schema of this.searchPath) found ??= find(schema);
    return found;
  }

  relation(name: Lookup): RelationEntry | undefined {
    if (typeof name !== 'string') {
      if (!this.store.hasName(name.name)) return undefined;
      return this.search(name, (schema) => this.relation(objectId(schema, name.name)));
    }
    const table = this.store.get('table', name);
    if (table) return { kind: 'table', object: table };
    const view = this.store.get('view', name);
    if (view) return { kind: 'view', object: view };
    const sequence = this.store.get('sequence', name);
    return sequence && { kind: 'sequence', object: sequence };
  }

  table(name: Lookup): Table | undefined {
    const found = this.relation(name);
    return found?.kind === 'table' ? found.object : undefined;
  }

  view(name: Lookup): View | undefined {
    const found = this.relation(name);
    return found?.kind === 'view' ? found.object : undefined;
  }

  sequence(name: Lookup): Sequence | undefined {
    const found = this.relation(name);
    return found?.kind === 'sequence' ? found.object : undefined;
  }

  index(lookup: Lookup): FoundIndex | undefined {
    const name = typeof lookup === 'string' ? nameOfId(lookup) : lookup;
    return this.search(name, (schema): FoundIndex | undefined => {
      for (const kind of ['table', 'view'] as const) {
        for (const relation of this.store.find('index', name.name, kind)) {
          const index = relation.schema === schema && relation.indexes.find((each) => each.name === name.name);
          if (index) return { relation, index };
        }
      }
      for (const relation of this.store.find('constraint', name.name, 'table')) {
        const constraint = relation.schema === schema && relation.constraints.find((each) => each.name === name.name);
        if (constraint && hasIndex(constraint)) return { relation, constraint };
      }
      return undefined;
    });
  }

  type(name: Lookup): UserType | undefined {
    if (typeof name !== 'string')
      return this.search(name, (schema) => this.store.get('type', objectId(schema, name.name)));
    return this.store.get('type', name) ?? this.store.get('type', this.bindType(name).dependency?.id ?? '');
  }

  schema(name: string): Namespace | undefined {
    return this.store.get('schema', name);
  }

  extension(name: string): Extension | undefined {
    return this.store.get('extension', extensionId(name));
  }

  functions({ schema, name }: Name): Routine[] {
    const named = this.store.find('name', name, 'function');
    if (named.length === 0) return named;
    if (schema !== undefined) return named.filter((routine) => routine.schema === schema);
    const path = this.searchPath;
    const visible = named.filter((routine) => path.includes(routine.schema));
    return visible.length < 2
      ? visible
      : visible.sort((left, right) => path.indexOf(left.schema) - path.indexOf(right.schema));
  }

  function(name: Lookup, args?: readonly TypeText[]): Routine | undefined {
    if (typeof name === 'string') return this.store.get('function', name);
    const overloads = this.functions(name);
    if (!args || overloads.length === 0) return overloads[0];
    const wanted = args.map((type) => this.argumentType(type));
    const takes = (list: Routine['args']): boolean =>
      list.length === wanted.length && list.every(({ type }, position) => isSameType(type, wanted[position] ?? ''));
    const signature = `(${wanted.join(',')})`;
    return (
      overloads.find((routine) => routine.id.endsWith(signature)) ??
      overloads.find(
        (routine) => takes(inputArguments(routine.args)) || (routine.kind === 'procedure' && takes(routine.args)),
      )
    );
  }

  policies(tableId: string): Policy[] {
    return this.store.find('on', tableId, 'policy');
  }

  triggers(tableId: string): Trigger[] {
    return this.store.find('on', tableId, 'trigger');
  }

  publications(): Publication[] {
    return this.store.all('publication');
  }

  children(tableId: string): Table[] {
    return this.store
      .find('on', tableId, 'table')
      .filter((table) => table.partitionOf?.table === tableId || table.inherits?.includes(tableId));
  }

  referencing(tableId: string): { table: Table; constraint: Constraint }[] {
    return this.store
      .find('uses', tableId, 'table')
      .flatMap((table) =>
        table.constraints
          .filter((each) => each.references?.table === tableId)
          .map((constraint) => ({ table, constraint })),
      );
  }

  dependants(target: Dependency): Dependency[] {
    return dependantsOf(this.store, target).map(referenceTo);
  }

  expressionOf(holder: object): Expression | undefined {
    return bindingOf(holder)?.facts;
  }

  resolveType(type: TypeText): string {
    return this.bindType(type).type;
  }

  /** A type as a routine's signature holds it. */
  argumentType(type: TypeText): string {
    const resolved = this.resolveType(type);
    return resolved.includes('(') || resolved.startsWith('interval ') ? withoutModifiers(resolved) : resolved;
  }

  bindType(text: TypeText): ResolvedType {
    const builtIn = this.builtIns.get(text);
    if (builtIn) return builtIn;
    if (text.endsWith('%TYPE')) return this.typeOfColumn(splitNames(text.slice(0, -'%TYPE'.length), '.'));
    const parts = this.typeParts.get(text) ?? parseTypeName(text);
    this.typeParts.set(text, parts);
    const { schema, name } = parts;
    if (schema === undefined && (BUILT_IN_TYPES.has(name) || name.startsWith('pg_'))) {
      this.builtIns.set(text, { type: text });
      return { type: text };
    }
    const found = this.search(parts, (each): Entry<'type'> | RelationEntry | undefined => {
      const object = this.store.get('type', objectId(each, name));
      return object ? { kind: 'type', object } : this.relation(objectId(each, name));
    });
    if (found) {
      const dependency = { kind: found.kind, id: found.object.id };
      return { type: typeName({ ...parts, schema: found.object.schema }), dependency };
    }
    // The catalog's own name for an array type, which generated SQL sometimes uses.
    const element = name.startsWith('_') && this.bindType(typeName({ ...parts, name: name.slice(1), isArray: true }));
    if (element && !element.unknown) return element;
    const extension = this.extension(EXTENSION_OF_TYPE.get(name) ?? '');
    if (!extension) return { type: text, unknown: parts };
    return {
      type: typeName({ ...parts, schema: extension.schema }),
      dependency: { kind: 'extension', id: extension.id },
    };
  }

  private typeOfColumn(path: string[]): ResolvedType {
    const relation = this.relation({ schema: path.at(-3), name: path.at(-2) ?? '' })?.object;
    const column = relation && 'columns' in relation && relation.columns.find(({ name }) => name === path.at(-1));
    return column ? this.bindType(column.type) : { type: 'unknown' };
  }
}

const nameOfId = (id: string): Name => ({ schema: id.slice(0, id.indexOf('.')), name: id.slice(id.indexOf('.') + 1) });
