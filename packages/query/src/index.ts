export { column, createDb, type Db, type Model, table } from './db.js';
export { and, type Condition, count, type Expression, not, type Operand, or, raw, sql } from './expression.js';
export type { Columns, Executor, Query, Scope, Table } from './query.js';
export type { CompiledQuery, Fragment } from './render.js';
export { exists, inSubquery, notExists, notInSubquery } from './subqueries.js';
