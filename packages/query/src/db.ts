import { type Condition, Expression } from './expression.js';
import { type Executor, Query, type Scope, scopeOf, type Table } from './query.js';

/** Declares a table and the type of its rows. `sbt studio-types` writes these for a whole schema. */
export const table = <Row = Record<string, unknown>>(name: string, schema?: string): Table<Row> => ({ name, schema });

export interface Model<Key extends string, Row> {
  query(): Query<Key, Row>;
  /** A condition on one row of the table that stands alone, as a policy's USING does. */
  condition(condition: (scope: Scope<Key, Row>) => Expression<boolean | null>): Condition;
}

export type Db<Tables> = {
  readonly [Key in keyof Tables & string]: Model<Key, Tables[Key] extends Table<infer Row> ? Row : never>;
};

/** Without an executor, queries can still be written as SQL. */
export function createDb<Tables extends Record<string, Table<unknown>>>(
  tables: Tables,
  executor?: Executor,
): Db<Tables> {
  const modelOf = (key: string, source: Table<unknown>): Model<string, unknown> => ({
    query: () => new Query({ key, table: source, executor }),
    condition: (condition) =>
      new Expression((context) =>
        condition(scopeOf(key, source.name)).render({ ...context, aliases: [...context.aliases, source.name] }),
      ),
  });
  return Object.fromEntries(Object.entries(tables).map(([key, source]) => [key, modelOf(key, source)])) as Db<Tables>;
}

/** A column whose name is only known when the program runs. */
export const column = (columns: object, name: string): Expression<unknown> => Reflect.get(columns, name);
