import { type Column, type CompositeType, qualifiedName, quoteIdent } from '@sbtools/schema';
import type { Side } from '../side.js';
import { indented, words } from '../sql-text.js';
import { type Step, step } from '../step.js';

const attributeSql = ({ name, type, collation }: Column): string =>
  words(quoteIdent(name), type, collation && `COLLATE ${collation}`);

export const createComposite = (type: CompositeType): string =>
  `CREATE TYPE ${qualifiedName(type)} AS ${indented(type.attributes.map(attributeSql))}`;

/** The order of attributes is part of every value, so only additions at the end are made in place. */
export function canAlterComposite(before: CompositeType, after: CompositeType, from: Side): boolean {
  const wanted = after.attributes.map(attributeSql);
  if (wanted.length > before.attributes.length && from.tableTypes.has(before.id)) return false;
  return before.attributes.every((attribute, index) => attributeSql(attribute) === wanted[index]);
}

export const alterComposite = (before: CompositeType, after: CompositeType): Step[] =>
  after.attributes.slice(before.attributes.length).map((attribute) =>
    step('alterType', `ALTER TYPE ${qualifiedName(after)} ADD ATTRIBUTE ${attributeSql(attribute)}`, {
      main: true,
      binds: true,
    }),
  );
