import { qualifiedName, quoteIdent, quoteLiteral } from '@sbtools/schema';
import type { Values } from '../engine/engine.js';
import { primaryKeyOf } from '../model/kinds.js';
import type { TableModel } from '../model/model.js';
import type { Person } from './people.js';

/** A row of the world. */
export interface Row {
  table: TableModel;
  holder: Person;
  /** The SQL for each column that its INSERT names. Absent for a row that is there without one. */
  given?: Map<string, string>;
  /** What was stored. */
  values: Map<string, string | null>;
}

export const literal = (text: string | null | undefined): string =>
  typeof text === 'string' ? quoteLiteral(text) : 'null';

export function insertSql(relation: string, given: ReadonlyMap<string, string>, overridesIdentity = false): string {
  if (given.size === 0) return `insert into ${relation} default values`;
  const columns = [...given.keys()].map(quoteIdent).join(', ');
  const overriding = overridesIdentity ? ' overriding system value' : '';
  return `insert into ${relation} (${columns})${overriding} values (${[...given.values()].join(', ')})`;
}

export const rowSql = ({ table, given = new Map() }: Pick<Row, 'table' | 'given'>): string =>
  insertSql(
    qualifiedName(table.table),
    given,
    table.columns.some(({ name, identity }) => identity === 'always' && given.has(name)),
  );

/** The columns that pick a row out in any replay, so none that a default fills with the time. */
export function keyColumnsOf({ table, bucket, columns }: TableModel): string[] {
  if (bucket) return ['bucket_id', 'name'];
  const stable = columns.filter(({ family, type }) => /uuid|text|integer|enum/.test(family) && !type.endsWith('[]'));
  const key = stable.filter(({ name }) => primaryKeyOf(table).includes(name));
  const links = stable.filter(({ use }) => use === 'link');
  return (key.length > 0 ? key : links.length > 0 ? links : stable).map(({ name }) => name);
}

export function whereOf(table: TableModel, values: Values, columns = keyColumnsOf(table)): string {
  const equals = (column: string): string =>
    typeof values.get(column) === 'string'
      ? `${quoteIdent(column)} = ${literal(values.get(column))}`
      : `${quoteIdent(column)} is null`;
  return columns.map(equals).join(' and ') || 'true';
}

export const setSql = ({ table, values }: Row, column: string, value: string): string =>
  `update ${qualifiedName(table.table)} set ${quoteIdent(column)} = ${value} where ${whereOf(table, values)}`;

export const deleteSql = ({ table, values }: Row): string =>
  `delete from ${qualifiedName(table.table)} where ${whereOf(table, values)}`;
