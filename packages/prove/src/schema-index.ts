import {
  type Column,
  type Policy,
  type Routine,
  type SchemaGraph,
  type Table,
  tableIdOf,
  type UserType,
  type View,
} from '@sbtools/schema';

export const USERS = 'auth.users';

const OWNER_NAME = /^(.*_)?(user|owner|author|creator|profile)(_?(id|uid|uuid))?$|^created_?by$|^uid$/i;
const CALLER = String.raw`\(*\s*(?:SELECT\s+\(*)?auth\.uid\(\)`;
const COMPARED_WITH_CALLER = new RegExp(
  String.raw`"?(\w+)"?\)?(?:::\w+)? = ${CALLER}|auth\.uid\(\)[^=]{0,24} = \(?"?(\w+)`,
  'g',
);

function grouped<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string | undefined,
): Map<string | undefined, Item[]> {
  const groups = new Map<string | undefined, Item[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
}

/** The questions that making rows asks of a schema. */
export class SchemaIndex {
  readonly tables: ReadonlyMap<string, Table>;
  readonly types: ReadonlyMap<string, UserType>;
  readonly #views: ReadonlyMap<string, View>;
  readonly #routines: ReadonlyMap<string, Routine>;
  readonly #policies: ReadonlyMap<string | undefined, Policy[]>;
  readonly #partitions: ReadonlyMap<string | undefined, Table[]>;
  readonly #byName: ReadonlyMap<string | undefined, { id: string }[]>;

  constructor(graph: SchemaGraph) {
    const byId = <Item extends { id: string }>(items: Item[]): Map<string, Item> =>
      new Map(items.map((item) => [item.id, item]));
    this.tables = byId(graph.tables);
    this.types = byId(graph.types);
    this.#views = byId(graph.views);
    this.#routines = byId(graph.functions);
    this.#policies = grouped(graph.policies, tableIdOf);
    this.#partitions = grouped(graph.tables, (table) => table.partitionOf?.table);
    this.#byName = grouped([...graph.tables, ...graph.views, ...graph.functions], ({ name }) => name.toLowerCase());
  }

  partitionsOf(table: Table): Table[] {
    return this.#partitions.get(table.id) ?? [];
  }

  /** The bodies of the functions that some SQL calls. */
  bodiesCalledBy(sql: string): string[] {
    const called = (sql.toLowerCase().match(/\w+(?="?\()/g) ?? []).flatMap((name) => this.#byName.get(name) ?? []);
    return called.flatMap(({ id }) => this.#routines.get(id)?.body ?? []);
  }

  /** Whether a column holds a user's id, going by its default, its name and the table's policies. */
  isOwnerColumn(table: Table, column: Column): boolean {
    if (!/^(uuid|text|varchar)(?!.*\[)/.test(column.type)) return false;
    if (column.default?.includes('auth.uid()')) return true;
    if (OWNER_NAME.test(column.name) && (column.type === 'uuid' || /id$/i.test(column.name))) return true;
    const conditions = (this.#policies.get(table.id) ?? [])
      .flatMap((policy) => [policy.using, policy.withCheck])
      .join(' ');
    // Inside a subquery the server qualifies every column, so a bare name is this table's.
    return [...conditions.matchAll(COMPARED_WITH_CALLER)].some(
      (match) => (match[1] ?? match[2]) === column.name && conditions[match.index - 1] !== '.',
    );
  }

  /** The tables and views that decide what an object shows: itself, and what its policies or its query read. */
  readBy(id: string): string[] {
    const reached = new Set([id]);
    for (const current of reached) {
      const sources = [this.#views.get(current), ...(this.#policies.get(current) ?? [])];
      for (const dependency of sources.flatMap((source) => source?.dependsOn ?? [])) reached.add(dependency.id);
      // PostgreSQL does not track what a function's body reads.
      for (const word of new Set(
        this.#routines
          .get(current)
          ?.body.toLowerCase()
          .match(/[\p{L}\p{N}_$]+/gu),
      )) {
        for (const named of this.#byName.get(word) ?? []) reached.add(named.id);
      }
    }
    return [...reached].filter((each) => each === USERS || this.tables.has(each) || this.#views.has(each));
  }
}
