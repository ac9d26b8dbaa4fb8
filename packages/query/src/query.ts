import { and, type Condition, count, Expression } from './expression.js';
import { type Context, Fragment, identifier, renderRaw } from './render.js';

/** A node-postgres client or pool, PGlite, or anything else that runs a statement with parameters. */
export interface Executor {
  query(sql: string, params: unknown[]): Promise<unknown[] | { rows: unknown[] }>;
}

export interface Table<Row> {
  schema?: string;
  name: string;
  /** Carries the type, and is never set. */
  readonly rowType?: Row;
}

export type Columns<Row> = { readonly [Name in keyof Row]-?: Expression<Row[Name]> };

/** What a callback is given: the table's columns, under the table's key in `db`. */
export type Scope<Key extends string, Row> = { readonly [Name in Key]: Columns<Row> };

type Callback<Result> = (scope: never) => Result;
type Selection = Record<string, Expression<unknown>>;
type Write = (context: Context) => string;

interface Parts {
  key: string;
  table: Table<unknown>;
  executor?: Executor;
  ctes: readonly { name: string; write: Write }[];
  from?: { write: Write; alias?: string };
  select?: Callback<Selection>;
  where: readonly Callback<Expression<boolean | null>>[];
  groupBy?: Callback<Expression<unknown>[]>;
  having?: Callback<Expression<boolean | null>>;
  orderBy: readonly { by: Callback<Expression<unknown>>; direction: 'asc' | 'desc' }[];
  limit?: number;
}

/** Callbacks run when the SQL is written, because only then is the alias known. */
export function scopeOf(key: string, alias: string): never {
  const column = (_target: object, name: string): Expression<unknown> =>
    new Expression(() => `${identifier(alias)}.${identifier(name)}`, false);
  return { [key]: new Proxy({}, { get: column }) } as never;
}

const writerOf =
  (source: string | Fragment, params: readonly unknown[]): Write =>
  (context) =>
    typeof source === 'string' ? renderRaw(source, params, context) : source.render(context);

/** A SELECT from one table. Each method gives a new query. */
export class Query<Key extends string, Row, Result = Row> extends Fragment {
  /** Carries the type, and is never set. */
  declare readonly resultType: Result;
  readonly #parts: Parts;

  constructor(parts: Pick<Parts, 'key' | 'table'> & Partial<Parts>) {
    super();
    this.#parts = { ctes: [], where: [], orderBy: [], ...parts };
  }

  /** Several calls are joined by AND. A subquery is correlated by using a column from a callback round it. */
  where(condition: (scope: Scope<Key, Row>) => Expression<boolean | null>): Query<Key, Row, Result> {
    return this.#with({ where: [...this.#parts.where, condition] });
  }

  select<Chosen extends Selection>(
    select: (scope: Scope<Key, Row>) => Chosen,
  ): Query<Key, Row, { [Name in keyof Chosen]: Chosen[Name]['valueType'] }> {
    return this.#with({ select });
  }

  groupBy(groupBy: (scope: Scope<Key, Row>) => Expression<unknown>[]): Query<Key, Row, Result> {
    return this.#with({ groupBy });
  }

  having(having: (scope: Scope<Key, Row>) => Condition): Query<Key, Row, Result> {
    return this.#with({ having });
  }

  orderBy(
    by: (scope: Scope<Key, Row>) => Expression<unknown>,
    direction: 'asc' | 'desc' = 'asc',
  ): Query<Key, Row, Result> {
    return this.#with({ orderBy: [...this.#parts.orderBy, { by, direction }] });
  }

  limit(limit: number): Query<Key, Row, Result> {
    if (!Number.isSafeInteger(limit) || limit < 0)
      throw new RangeError(`A limit is a whole number from 0, not ${limit}`);
    return this.#with({ limit });
  }

  withCTE(name: string, source: string | Fragment, params: readonly unknown[] = []): Query<Key, Row, Result> {
    return this.#with({ ctes: [...this.#parts.ctes, { name, write: writerOf(source, params) }] });
  }

  /** Reads a CTE of this query, or of one round it, in place of the table. */
  fromCTE(name: string): Query<Key, Row, Result> {
    return this.#with({ from: { write: () => identifier(name) } });
  }

  fromSubquery(source: string | Fragment, params: readonly unknown[] = [], alias?: string): Query<Key, Row, Result> {
    return this.#with({ from: { write: (context) => `(${writerOf(source, params)(context)})`, alias } });
  }

  /** The query that counts this one's rows, or its groups. */
  count(): Query<Key, Row, { count: string | number }> {
    const { key, table, executor } = this.#parts;
    const rows = this.#parts.select ? this : this.#with({ select: () => ({ one: new Expression(() => '1') }) });
    return new Query<Key, Row>({ key, table, executor })
      .fromSubquery(rows, [], 'counted')
      .select(() => ({ count: count() }));
  }

  async execute(executor: Executor | undefined = this.#parts.executor): Promise<Result[]> {
    if (!executor) throw new Error('There is no connection to run the query on. Pass one to createDb or to execute.');
    const { sql, params } = this.toSQL();
    const result = await executor.query(sql, params);
    return (Array.isArray(result) ? result : result.rows) as Result[];
  }

  render(outer: Context): string {
    const { key, table, ctes, from, select, where, groupBy, having, orderBy, limit } = this.#parts;
    const wanted = from?.alias ?? table.name;
    let alias = wanted;
    // The number goes first, since PostgreSQL cuts a long name at its end.
    for (let number = 2; outer.aliases.includes(alias); number++) alias = `t${number}_${wanted}`;
    const context = { ...outer, aliases: [...outer.aliases, alias] };
    const scope = scopeOf(key, alias);
    const list = (items: readonly Fragment[]): string => items.map((item) => item.render(context)).join(', ');
    const tableName = [table.schema, table.name]
      .flatMap((name) => (name === undefined ? [] : identifier(name)))
      .join('.');

    const clauses = [
      ctes.length > 0 && `WITH ${ctes.map(({ name, write }) => `${identifier(name)} AS (${write(outer)})`).join(', ')}`,
      `SELECT ${
        select
          ? Object.entries(select(scope))
              .map(([name, value]) => `${value.render(context)} AS ${identifier(name)}`)
              .join(', ')
          : `${identifier(alias)}.*`
      }`,
      `FROM ${from?.write(outer) ?? tableName}${from || alias !== table.name ? ` AS ${identifier(alias)}` : ''}`,
      where.length > 0 && `WHERE ${and(...where.map((condition) => condition(scope))).render(context)}`,
      groupBy && `GROUP BY ${list(groupBy(scope))}`,
      having && `HAVING ${having(scope).render(context)}`,
      orderBy.length > 0 &&
        `ORDER BY ${orderBy.map(({ by, direction }) => `${by(scope).render(context)}${direction === 'desc' ? ' DESC' : ''}`).join(', ')}`,
      limit !== undefined && `LIMIT ${context.bind(limit)}`,
    ];
    return clauses.filter(Boolean).join(' ');
  }

  #with<Next>(changes: Partial<Parts>): Query<Key, Row, Next> {
    return new Query({ ...this.#parts, ...changes });
  }
}
