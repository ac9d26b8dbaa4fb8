import {
  type Column,
  objectId,
  parseTypeName,
  type Routine,
  type SchemaGraph,
  type Table,
  type UserType,
  type View,
} from '@sbtools/schema';
import { getOrAdd } from '../collections.js';

export const USERS = 'auth.users';
export const FILES = 'storage.objects';
export const SECRETS = 'vault.secrets';

export const bucketTableId = (bucket: string): string => `${FILES}[${bucket}]`;

/** The columns of a platform table that the search fills, the key first. */
function platformTable(id: string, types: Record<string, string>): Table {
  const [schema = '', name = ''] = id.split('.');
  const columns = Object.entries(types).map(([column, type]): Column => ({ name: column, type, nullable: false }));
  const key = { name: `${name}_pkey`, type: 'primary_key' as const, columns: ['id'], definition: '' };
  return { id, schema, name, kind: 'table', columns, constraints: [key], indexes: [], grants: [], rlsEnabled: true };
}

const PLATFORM_TABLES: readonly Table[] = [
  platformTable(USERS, { id: 'uuid', email: 'text' }),
  platformTable(FILES, { id: 'uuid', bucket_id: 'text', name: 'text', owner: 'uuid', owner_id: 'text' }),
  platformTable(SECRETS, { id: 'uuid', name: 'text', secret: 'text' }),
];

/** Looks up the objects of a schema as code names them. */
export class Catalog {
  readonly graph: SchemaGraph;
  readonly tables: ReadonlyMap<string, Table>;
  readonly views: ReadonlyMap<string, View>;
  readonly types: ReadonlyMap<string, UserType>;
  readonly #relations = new Map<string, (Table | View)[]>();
  readonly #routines = new Map<string, Routine[]>();

  constructor(graph: SchemaGraph, isSupabase: boolean) {
    const byId = <Item extends { id: string }>(items: readonly Item[]): Map<string, Item> =>
      new Map(items.map((item) => [item.id, item]));
    const own = <Item extends { extension?: string }>(items: Item[]): Item[] => items.filter((item) => !item.extension);
    this.graph = graph;
    const code = [
      ...own(graph.functions).map(({ body }) => body),
      ...own(graph.views).map(({ definition }) => definition),
    ];
    const platform = PLATFORM_TABLES.filter(
      ({ id }) => isSupabase && (id !== SECRETS || code.some((sql) => /vault\W+\w*secrets/i.test(sql))),
    );
    this.tables = byId([...platform, ...own(graph.tables)]);
    this.views = byId(own(graph.views));
    this.types = byId(graph.types);
    for (const each of [...this.tables.values(), ...this.views.values()])
      getOrAdd(this.#relations, each.name, () => []).push(each);
    for (const each of own(graph.functions)) getOrAdd(this.#routines, each.name, () => []).push(each);
  }

  /** Without a schema, the one of the code that names it is preferred, and then `public`. */
  relation(schema: string | undefined, name: string, home: string): Table | View | undefined {
    if (schema === 'vault') return this.tables.get(SECRETS);
    const named = this.#relations.get(name) ?? [];
    const within = (wanted: string): Table | View | undefined => named.find((each) => each.schema === wanted);
    return schema === undefined ? (within('public') ?? within(home) ?? named.at(-1)) : within(schema);
  }

  routines(schema: string | undefined, name: string): Routine[] {
    return (this.#routines.get(name) ?? []).filter((each) => schema === undefined || each.schema === schema);
  }

  /** The relations that some text may name, for SQL that cannot be read. */
  relationsNamedIn(text: string): string[] {
    const words = new Set(text.match(/[\p{L}\p{N}_$]+/gu));
    return [...words].flatMap((word) => this.#relations.get(word) ?? []).map(({ id }) => id);
  }

  /** The table itself, or the one at the top of its partitions. */
  rootOf(tableId: string): string {
    const parent = this.tables.get(tableId)?.partitionOf?.table;
    return parent === undefined ? tableId : this.rootOf(parent);
  }

  userType(type: string): UserType | undefined {
    const { schema, name } = parseTypeName(type);
    return schema === undefined ? undefined : this.types.get(objectId(schema, name));
  }

  /** The family of a type, or of an array's elements, under any domains. */
  familyOf(type: string): TypeFamily {
    const userType = this.userType(type);
    if (userType?.kind === 'domain') return this.familyOf(userType.baseType);
    if (userType?.kind === 'enum') return 'enum';
    const { name } = parseTypeName(type);
    return FAMILIES.find(([, pattern]) => pattern.test(name))?.[0] ?? 'other';
  }
}

export type TypeFamily = 'uuid' | 'text' | 'integer' | 'decimal' | 'boolean' | 'time' | 'json' | 'enum' | 'other';

const FAMILIES: readonly (readonly [TypeFamily, RegExp])[] = [
  ['uuid', /^uuid$/],
  ['text', /^(text|varchar|bpchar|citext|name)$/],
  ['integer', /^int\d$/],
  ['decimal', /^(numeric|float\d|money)$/],
  ['boolean', /^bool$/],
  ['time', /^(date|timestamp(tz)?)$/],
  ['json', /^jsonb?$/],
];
