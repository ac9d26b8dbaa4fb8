import * as z from 'zod';
import { described, grantSchema, owned } from './common.js';

/** A schema. Its id is its name. */
export const namespaceSchema = z.object(owned).omit({ schema: true });
export type Namespace = z.infer<typeof namespaceSchema>;

const memberPrivilegesSchema = z.object({
  /** As GRANT names it, such as `FUNCTION public.digest(text,text)`. */
  target: z.string(),
  initial: z.array(grantSchema),
  grants: z.array(grantSchema),
});
export type MemberPrivileges = z.infer<typeof memberPrivilegesSchema>;

export const extensionSchema = z.object({
  ...described,
  id: z.string(),
  name: z.string(),
  schema: z.string(),
  version: z.string().optional(),
  /** Only from a database: the version that a new install would get. */
  defaultVersion: z.string().optional(),
  /** Only from a detailed introspection, like the fields below: whether ALTER EXTENSION … SET SCHEMA works. */
  relocatable: z.boolean().optional(),
  hasTables: z.boolean().optional(),
  /** The members whose privileges differ from those that the extension installed. Owners are left out. */
  memberPrivileges: z.array(memberPrivilegesSchema).optional(),
});
export type Extension = z.infer<typeof extensionSchema>;

export const publicationSchema = z.object({
  ...described,
  id: z.string(),
  name: z.string(),
  owner: z.string().optional(),
  allTables: z.boolean(),
  schemas: z.array(z.string()),
  tables: z.array(
    z.object({
      schema: z.string(),
      name: z.string(),
      columns: z.array(z.string()).optional(),
      where: z.string().optional(),
    }),
  ),
  publish: z.array(z.enum(['delete', 'insert', 'truncate', 'update'])),
  viaRoot: z.boolean().optional(),
  /** It also publishes stored generated columns. */
  generatedColumns: z.boolean().optional(),
});
export type Publication = z.infer<typeof publicationSchema>;

/**
 * One row of `pg_default_acl`. Without a schema, `grants` replaces PostgreSQL's built-in grants to PUBLIC;
 * with one, it adds to them.
 */
export const defaultPrivilegeSchema = z.object({
  ...described,
  id: z.string(),
  role: z.string(),
  schema: z.string().optional(),
  on: z.enum(['tables', 'sequences', 'functions', 'types', 'schemas']),
  grants: z.array(grantSchema),
  ownerRevoked: z.array(z.string()).optional(),
});
export type DefaultPrivilege = z.infer<typeof defaultPrivilegeSchema>;

/** Roles belong to the server: they decide access, and are never part of a difference. */
export const roleSchema = z.object({
  ...described,
  id: z.string(),
  name: z.string(),
  superuser: z.boolean(),
  bypassRls: z.boolean(),
  inherit: z.boolean(),
  login: z.boolean(),
  memberOf: z.array(z.object({ role: z.string(), inherit: z.boolean() })),
});
export type Role = z.infer<typeof roleSchema>;

/** A Supabase Storage bucket. It is a row, not DDL, but it decides who can read its objects. */
export const bucketSchema = z.object({ ...described, id: z.string(), public: z.boolean() });
export type Bucket = z.infer<typeof bucketSchema>;

/** An object of a kind that has no shape of its own here, kept so that a difference in it is noticed. */
export const otherObjectSchema = z.object({
  ...described,
  id: z.string(),
  /** As DROP names it, such as `OPERATOR` or `EVENT TRIGGER`. */
  kind: z.string(),
  /** What follows the kind in DROP, as SQL. */
  identity: z.string(),
  schema: z.string().optional(),
  /** The statement that creates it, where that is known. */
  definition: z.string().optional(),
  /** Text that differs whenever the object does, where there is no `definition`. */
  signature: z.string().optional(),
  /** Only from a detailed introspection, and only for a kind that has an owner. */
  owner: z.string().optional(),
  /** Likewise, for a server, a foreign-data wrapper or a language. */
  privileges: z.array(grantSchema).optional(),
});
export type OtherObject = z.infer<typeof otherObjectSchema>;
