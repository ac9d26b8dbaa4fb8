import type { Key } from './action.js';

export const schemaKey = (name: string): Key => `schema:${name}`;
export const tableKey = (id: string): Key => `table:${id}`;
export const typeKey = (id: string): Key => `type:${id}`;
export const sequenceKey = (id: string): Key => `sequence:${id}`;
export const columnKey = (table: string, name: string): Key => `column:${table}.${name}`;
export const defaultKey = (table: string, name: string): Key => `default:${table}.${name}`;
export const notNullKey = (table: string, name: string): Key => `not-null:${table}.${name}`;
export const identityKey = (table: string, name: string): Key => `identity:${table}.${name}`;
export const constraintKey = (holder: string, name: string): Key => `constraint:${holder}.${name}`;

/** A child's link to its parent, as a partition or by inheritance. */
export const linkKey = (child: string, parent: string): Key => `link:${child}>${parent}`;

/** Removed when a table that stays leaves its parent. Neither may change before that, since changes recurse. */
export const hierarchyKey = (table: string): Key => `hierarchy:${table}`;

/** The bounds that a table's partitions take up. */
export const boundsKey = (table: string): Key => `bounds:${table}`;

/** Provided once a rebuilt table's rows are copied back. */
export const rowsKey = (table: string): Key => `rows:${table}`;

/** Stored values of a type. They can outlive its name, when it is renamed to make room for its successor. */
export const storedKey = (type: Key): Key => `stored:${type}`;

/** Provided once a partitioned index is attached in every partition, which makes it valid. */
export const validKey = (index: Key): Key => `valid:${index}`;

export const ownerKey = (object: Key): Key => `owner:${object}`;

/** A name as a function's body may mention it. Bodies are not bound, but they run when an index or a default is made. */
export const mentionKey = (kind: 'routine' | 'relation', name: string): Key => `${kind}-mention:${name}`;

/** Tables, views, sequences and indexes share one set of names, and tables, views and types another. */
export const relationName = (id: string): Key => `relation-name:${id}`;
export const typeName = (id: string): Key => `type-name:${id}`;
