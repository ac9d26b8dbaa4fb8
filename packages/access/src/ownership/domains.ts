import type { Table } from '@sbtools/schema';
import { isUniqueColumn, keysOf, type SchemaIndex } from '../schema-index.js';
import type { ColumnUsage, Usage } from './usage.js';

/** Columns that hold ids of the same things. */
export interface Domain {
  columns: ColumnUsage[];
  /** The key that the others refer to, where there is one. */
  root?: ColumnUsage;
}

const ID_TYPE = /^(uuid|(small|big)?int|text|varchar|citext|bpchar|name|numeric|jsonb?$)/;
const OPAQUE_ID_TYPE = /^(uuid|(small|big)?int)/;

export const typeOf = ({ table, name }: ColumnUsage): string =>
  table.columns.find((column) => column.name === name)?.type ?? 'uuid';

export const primaryKeyOf = ({ constraints }: Table): string[] =>
  constraints.find(({ type }) => type === 'primary_key')?.columns ?? [];

/** Groups columns by foreign keys, then by what the code compares, then by sharing a name and a type with a key. */
export class Domains {
  private readonly domains = new Map<ColumnUsage, Domain>();
  /** The columns that are in a foreign key. */
  readonly referring = new Set<ColumnUsage>();

  constructor(
    index: SchemaIndex,
    usage: Usage,
    /** The columns that the code names. */
    mentioned: readonly ColumnUsage[],
  ) {
    const references = index.tables.flatMap((table) =>
      table.constraints.flatMap(({ columns, references }) => {
        const target = references && index.table(references.table);
        const keys = target && (references.columns.length > 0 ? references.columns : primaryKeyOf(target));
        return keys && target
          ? columns.map((name, at) => [usage.column(table, name), usage.column(target, keys[at] ?? '')] as const)
          : [];
      }),
    );
    for (const [from] of references) this.referring.add(from);
    for (const table of index.tables) {
      const [key, second] = primaryKeyOf(table);
      const column = key !== undefined && second === undefined ? usage.column(table, key) : undefined;
      if (column && !this.referring.has(column)) this.of(column).root = column;
    }
    for (const [, to] of references)
      if (!this.referring.has(to) && isUniqueColumn(to.table, to.name)) this.of(to).root = to;
    for (const [from, to] of references) this.merge(to, from);
    for (const column of mentioned)
      for (const other of [...column.checked, ...column.joins])
        if (this.mayMerge(column, other)) this.merge(column, other);
    this.mergeNamesakes(index, usage);
  }

  of(column: ColumnUsage): Domain {
    const domain = this.domains.get(column) ?? { columns: [column] };
    this.domains.set(column, domain);
    return domain;
  }

  all(): Set<Domain> {
    return new Set(this.domains.values());
  }

  /** A column that holds ids of several kinds joins the first, and does not make them one. */
  private mayMerge(left: ColumnUsage, right: ColumnUsage): boolean {
    if (!ID_TYPE.test(typeOf(left)) || !ID_TYPE.test(typeOf(right))) return false;
    const isSettled = (column: ColumnUsage): boolean => this.of(column).root !== undefined;
    if (isSettled(left) && isSettled(right)) return false;
    // A column that is compared with the caller and with a tenant's key does not make tenants users.
    const [settled, other] = isSettled(left) ? [left, right] : [right, left];
    return !(isSettled(settled) && other.meetsCaller && !this.of(settled).columns.some((each) => each.meetsCaller));
  }

  private mergeNamesakes(index: SchemaIndex, usage: Usage): void {
    const known = new Map<string, ColumnUsage>();
    const loose: [key: string, table: Table, name: string][] = [];
    for (const table of index.graph.tables) {
      const inKeys = keysOf(table).flatMap((key) => (key.length > 1 ? key : []));
      const mentioned = new Map(usage.columnsOf(table).map((column) => [column.name, column]));
      for (const { name, type } of table.columns) {
        if (!OPAQUE_ID_TYPE.test(type) || primaryKeyOf(table).join() === name) continue;
        const [key, column] = [`${name} ${type}`, mentioned.get(name)];
        const isLinked = column && (this.of(column).columns.length > 1 || column.meetsCaller || column.meetsClaim);
        if (!isLinked) loose.push([key, table, name]);
        if (isLinked || (!known.has(key) && inKeys.includes(name))) known.set(key, usage.column(table, name));
      }
    }
    for (const [key, table, name] of loose) {
      const namesake = known.get(key);
      if (namesake) this.merge(namesake, usage.column(table, name));
    }
  }

  private merge(left: ColumnUsage, right: ColumnUsage): void {
    const [kept, gone] = [this.of(left), this.of(right)];
    if (kept === gone) return;
    kept.root ??= gone.root;
    for (const column of gone.columns) {
      kept.columns.push(column);
      this.domains.set(column, kept);
    }
  }
}
