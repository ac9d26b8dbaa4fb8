import type { Argument, DefaultPrivilege } from './graph/index.js';

// Ids are unquoted and meant for lookup and display. SQL is built from `schema` and `name`, never from an id.

/** A table, view, sequence, type or index. */
export const objectId = (schema: string, name: string): string => `${schema}.${name}`;

/** A column, constraint, policy or trigger. */
export const memberId = (schema: string, table: string, name: string): string => `${schema}.${table}.${name}`;

/** The id of the table that a policy or trigger is on. */
export const tableIdOf = (member: { schema: string; table: string }): string => objectId(member.schema, member.table);

/** The arguments that a caller passes; they tell overloads apart. */
export const inputArguments = (args: readonly Argument[]): Argument[] =>
  args.filter((argument) => argument.mode !== 'out' && argument.mode !== 'table');

export function routineId(schema: string, name: string, args: readonly Argument[]): string {
  const types = inputArguments(args).map((argument) => argument.type);
  return `${schema}.${name}(${types.join(',')})`;
}

export const extensionId = (name: string): string => `extension:${name}`;

export const publicationId = (name: string): string => `publication:${name}`;

export const defaultPrivilegeId = ({ role, schema, on }: Pick<DefaultPrivilege, 'role' | 'schema' | 'on'>): string =>
  `default-privileges:${role}:${schema ?? '*'}:${on}`;

/** PostgreSQL reserves this role name, so it can stand for PUBLIC wherever roles are listed. */
export const PUBLIC = 'public';
