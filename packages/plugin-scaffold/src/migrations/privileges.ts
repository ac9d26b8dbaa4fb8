import { type Grant, isPlatformSchema, PUBLIC, quoteIdent } from '@sbtools/schema';
import { invalid } from '../input/fragments.js';
import { checkNewName } from '../input/known-schema.js';
import type { Scaffolding } from '../scaffolding.js';

export const roleList = (roles: readonly string[]): string => roles.map(quoteIdent).join(', ');

export const grant = (privileges: string, on: string, roles: readonly string[]): string | undefined =>
  privileges !== '' && roles.length > 0 ? `grant ${privileges} on ${on} to ${roleList(roles)}` : undefined;

export const revoke = (privileges: string, on: string, roles: readonly string[]): string | undefined =>
  privileges !== '' && roles.length > 0 ? `revoke ${privileges} on ${on} from ${roleList(roles)}` : undefined;

export const holds = (grants: readonly Grant[] | undefined, role: string, privilege: string): boolean =>
  grants?.some(({ grantee, privileges }) => [role, PUBLIC].includes(grantee) && privileges.includes(privilege)) ===
  true;

/** The role that trusted server code uses. */
export const serviceRoles = ({ settings }: Scaffolding): string[] =>
  settings.profile === 'supabase' ? ['service_role'] : [];

/** The API roles of callers who have signed in. */
export const signedInRoles = ({ settings }: Scaffolding): string[] =>
  settings.apiRoles.filter((role) => !/anon/.test(role));

/** A grant on an object is of no use without its schema. */
export function schemaUsage(
  { known, settings }: Scaffolding,
  schema: string,
  roles: readonly string[],
): string | undefined {
  if (schema === 'public' || isPlatformSchema(schema, settings.profile)) return undefined;
  const { grants } = known.graph.schemas.find(({ name }) => name === schema) ?? {};
  return grant(
    'usage',
    `schema ${quoteIdent(schema)}`,
    roles.filter((role) => !holds(grants, role, 'USAGE')),
  );
}

/** What must come before a new object in a schema. */
export function schemaCreation({ known, settings }: Scaffolding, schema: string): string | false {
  if (isPlatformSchema(checkNewName('schema', schema), settings.profile)) {
    throw invalid(`The schema ${schema} is the platform's`, 'Put your objects in public, or in a schema of your own.');
  }
  return known.isNewSchema(schema) && `create schema if not exists ${quoteIdent(schema)}`;
}
