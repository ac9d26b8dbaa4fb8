import { type Column, defaultNotNullName, qualifiedName, quoteIdent, quoteLiteral, type Table } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { parentsOf } from '../indexed-graph.js';
import { notNullKey } from '../keys.js';
import type { Plan } from '../object-kind.js';
import { words } from '../sql-text.js';
import { validate } from './add-constraint.js';
import { alterTable, keptParents, type TableColumn } from './hierarchy.js';

// From PostgreSQL 18, NOT NULL is a constraint with a name, a comment and attributes.

const nameOf = (table: Table, { name, notNull }: Column): string =>
  notNull?.name ?? defaultNotNullName(table.name, name);

export const notNullNameKey = ({ id }: Table, name: string): Key => `not-null-name:${id}.${name}`;

/** The default name is spelled out when another table uses it too, since PostgreSQL would then add a number. */
function explicitName(table: Table, column: Column, { from, to }: Plan): string | false {
  if (from.notNullNames.size + to.notNullNames.size === 0) return false;
  const name = nameOf(table, column);
  return (from.notNullNames.has(name) || to.notNullNames.has(name)) && `CONSTRAINT ${quoteIdent(name)}`;
}

export const inlineNotNull = (table: Table, column: Column, plan: Plan): string =>
  words(explicitName(table, column, plan), 'NOT NULL', column.notNull?.noInherit && 'NO INHERIT');

export function setNotNullSql(table: Table, column: Column, plan: Plan): string {
  const [name, { noInherit, notValid } = {}] = [explicitName(table, column, plan), column.notNull];
  if (!name && !noInherit && !notValid)
    return `${alterTable(table)} ALTER COLUMN ${quoteIdent(column.name)} SET NOT NULL`;
  return words(
    alterTable(table),
    'ADD',
    name,
    'NOT NULL',
    quoteIdent(column.name),
    noInherit && 'NO INHERIT',
    notValid && 'NOT VALID',
  );
}

export function commentOnNotNull(
  { table, column }: TableColumn,
  before?: Column,
  name = nameOf(table, column),
): DiffAction[] {
  const comment = column.notNull?.comment;
  if (comment === before?.notNull?.comment) return [];
  const target = `CONSTRAINT ${quoteIdent(name)} ON ${qualifiedName(table)}`;
  return [sqlAction('comment', `COMMENT ON ${target} IS ${comment === undefined ? 'NULL' : quoteLiteral(comment)}`)];
}

/** A rename recurses by name and cannot start at a child. Where it is impossible, the names are no difference. */
function canRename({ table, column }: TableColumn, plan: Plan): boolean {
  const isInherited = keptParents(table, plan).some((parent) => {
    const source = plan.from.column(parent, column.name);
    return source?.nullable === false && !source.notNull?.noInherit;
  });
  const sharesName = (member: Table): boolean => {
    const copy = plan.from.column(member.id, column.name);
    return copy !== undefined && nameOf(member, copy) === nameOf(table, column);
  };
  return !isInherited && (column.notNull?.noInherit === true || plan.from.withDescendants(table).every(sharesName));
}

export function alterNotNull(before: TableColumn, after: TableColumn, plan: Plan): DiffAction[] {
  const { table, column } = after;
  if (!before.column.notNull && !column.notNull) return [];
  const oldName = nameOf(before.table, before.column);
  const name = canRename(before, plan) ? nameOf(table, column) : oldName;
  const rename = `${alterTable(table)} RENAME CONSTRAINT ${quoteIdent(oldName)} TO ${quoteIdent(name)}`;
  const isValidated = before.column.notNull?.notValid && !column.notNull?.notValid;
  const provides = [notNullKey(table.id, column.name)];
  return [
    ...(name === oldName
      ? []
      : [
          sqlAction('renameObject', rename, {
            provides: [...provides, notNullNameKey(table, name)],
            removes: [notNullNameKey(table, oldName)],
          }),
        ]),
    ...commentOnNotNull(after, before.column, name),
    ...(isValidated
      ? [
          {
            ...validate(table, { name }, plan),
            provides,
            needs: parentsOf(table).map((parent) => notNullKey(parent, column.name)),
          },
        ]
      : []),
  ];
}
