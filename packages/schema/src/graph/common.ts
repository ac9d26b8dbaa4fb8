import * as z from 'zod';

/** A place in a file: the path from the project root with forward slashes, counted from 1. */
export const sourceLocationSchema = z.object({
  file: z.string(),
  line: z.number(),
  column: z.number().optional(),
});
export type SourceLocation = z.infer<typeof sourceLocationSchema>;

export const grantSchema = z.object({
  grantee: z.string(),
  /** Upper case and sorted, with ALL spelled out. */
  privileges: z.array(z.string()),
  /** Those of `privileges` that are held WITH GRANT OPTION. */
  grantable: z.array(z.string()).optional(),
});
export type Grant = z.infer<typeof grantSchema>;

export const objectKindSchema = z.enum([
  'schema',
  'extension',
  'type',
  'sequence',
  'table',
  'view',
  'function',
  'constraint',
  'index',
  'trigger',
  'policy',
  'publication',
  'other',
]);
export type ObjectKind = z.infer<typeof objectKindSchema>;

/** An object that a definition is bound to. Without `column`, it is the object as a whole. */
export const dependencySchema = z.object({
  kind: objectKindSchema,
  id: z.string(),
  column: z.string().optional(),
});
export type Dependency = z.infer<typeof dependencySchema>;

/** Storage and view options, such as `{ security_invoker: 'true' }`. */
export const optionsSchema = z.record(z.string(), z.string());

/** What any object, or part of one, can carry. */
export const described = {
  comment: z.string().optional(),
  dependsOn: z.array(dependencySchema).optional(),
  /** Only from files: the statement that made it. */
  origin: sourceLocationSchema.optional(),
  /** Only from files: the last statement that changed it. */
  changedAt: sourceLocationSchema.optional(),
  /** Only from files: SQL that could not be followed may have changed it. */
  uncertain: z.boolean().optional(),
};

/** What an object that lives in a schema and has an owner carries. */
export const owned = {
  ...described,
  id: z.string(),
  schema: z.string(),
  name: z.string(),
  owner: z.string().optional(),
  /** Every privilege held by someone other than the owner, PostgreSQL's built-in grants to PUBLIC included. */
  grants: z.array(grantSchema),
  /** Privileges that the owner has revoked from itself. */
  ownerRevoked: z.array(z.string()).optional(),
  /** The extension that it belongs to, when it is not the user's own. */
  extension: z.string().optional(),
};
