import { type Column, type CompositeType, qualifiedName, quoteIdent } from '@sbtools/schema';
import { type DiffAction, sqlAction } from '../action.js';
import type { IndexedGraph } from '../indexed-graph.js';
import { indented, words } from '../sql-text.js';

const attributeSql = ({ name, type, collation }: Column): string =>
  words(quoteIdent(name), type, collation && `COLLATE ${collation}`);

export const createComposite = (type: CompositeType): string =>
  `CREATE TYPE ${qualifiedName(type)} AS ${indented(type.attributes.map(attributeSql))}`;

/** The order of attributes is part of every value, so only additions at the end are made in place. */
export function canAlterComposite(before: CompositeType, after: CompositeType, from: IndexedGraph): boolean {
  const wanted = after.attributes.map(attributeSql);
  if (wanted.length > before.attributes.length && from.tableTypes.has(before.id)) return false;
  return before.attributes.every((attribute, index) => attributeSql(attribute) === wanted[index]);
}

export const alterComposite = (before: CompositeType, after: CompositeType): DiffAction[] =>
  after.attributes.slice(before.attributes.length).map((attribute) =>
    sqlAction('alterType', `ALTER TYPE ${qualifiedName(after)} ADD ATTRIBUTE ${attributeSql(attribute)}`, {
      main: true,
      binds: true,
    }),
  );
