import type { Table } from '@sbtools/schema';

// What a column or an argument is taken to be, by its name.

const TENANT = '(org|organi[sz]ation|tenant|team|workspace|account|company|project)';
const TENANT_COLUMN = new RegExp(`^${TENANT}_?id$`, 'i');
const TENANT_ARGUMENT = new RegExp(`(^|_)${TENANT}(_?id|_uuid)?(_param|_input)?$`, 'i');

export const tenantColumnOf = (table: Table): string | undefined =>
  table.columns.find(({ name }) => TENANT_COLUMN.test(name))?.name;

export const isTenantArgument = (name: string): boolean => TENANT_ARGUMENT.test(name);

export const isUserArgument = (name: string): boolean => /(^|_)(user(_?id|_uuid)?|uid)(_param|_input)?$/i.test(name);

const OWNER_NAME = /^(user|owner|author|creator|profile)_?id$|^(owner|created_?by)$/i;

const singleKeys = (table: Table): { column: string; to: string }[] =>
  table.constraints.flatMap(({ columns: [column, second], references }) =>
    references && column !== undefined && second === undefined ? { column, to: references.table } : [],
  );

/** The column that says whose a row is. */
export function ownerColumnOf(table: Table): string | undefined {
  const toUsers = singleKeys(table)
    .filter(({ to }) => to === 'auth.users')
    .map(({ column }) => column);
  const named = table.columns
    .filter(({ name, type }) => OWNER_NAME.test(name) && type === 'uuid')
    .map(({ name }) => name);
  return named.find((name) => toUsers.includes(name)) ?? named[0] ?? toUsers.find((name) => name === 'id');
}
