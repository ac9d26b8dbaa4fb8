import {
  extensionSchema,
  policySchema,
  routineSchema,
  schemaGraphSchema,
  sourceLocationSchema,
  tableSchema,
  triggerSchema,
  viewSchema,
} from '@sbtools/schema/graph';
import * as z from 'zod';

/** The parts of a SchemaGraph that an artifact does not list under names of its own. */
export const otherPartsSchema = schemaGraphSchema.omit({
  tables: true,
  policies: true,
  functions: true,
  views: true,
  triggers: true,
  extensions: true,
});

/** SQL whose effect on the schema cannot be followed. */
export const opaqueSqlSchema = sourceLocationSchema.extend({
  id: z.string(),
  reason: z.string(),
  touchedObjects: z.array(z.string()),
});

/** `-- sbt-ignore CODE: reason`, one entry for each code. */
export const inlineWaiverSchema = z.object({
  code: z.string(),
  /** Empty when the comment gives none; such a waiver does not count. */
  reason: z.string(),
  file: z.string(),
  line: z.number(),
  /** The statement below the comment, and the objects that it makes or changes under their final ids. */
  statement: z.object({ line: z.number(), endLine: z.number(), objectIds: z.array(z.string()) }).optional(),
});
export type InlineWaiver = z.infer<typeof inlineWaiverSchema>;

/** Something that a statement did, or failed to do, which the final schema does not show. */
export const foldNoteSchema = sourceLocationSchema.extend({
  endLine: z.number(),
  kind: z.enum(['ineffective-revoke', 'security-invoker-lost']),
  objectId: z.string(),
  /** For a revoke: the API roles that it concerns and that keep `privileges`. */
  roles: z.array(z.string()).optional(),
  privileges: z.array(z.string()).optional(),
  /**
   * For a revoke, how they keep them: `public`; a role's name (their own, after a revoke from PUBLIC alone); `table`
   * after a revoke on columns; or `global` after a revoke of one schema's default privileges.
   */
  through: z.string().optional(),
});
export type FoldNote = z.infer<typeof foldNoteSchema>;

const fileSchema = z.object({
  /** From the migrations folder. */
  filename: z.string(),
  /** From the project root. */
  path: z.string(),
  version: z.string(),
  /** Of the forward SQL, whatever its encoding and line endings. */
  checksum: z.string(),
  statementCount: z.number(),
  opaqueBlockCount: z.number(),
  /** What this file creates. */
  entities: z.array(tableSchema.pick({ id: true, schema: true, name: true, columns: true })),
  policies: z.array(policySchema.pick({ id: true, command: true, roles: true })),
  riskMeta: z.object({ riskFlags: z.object({ hasTransaction: z.boolean(), hasDestructive: z.boolean() }) }),
});

export const sqlAstSchema = z.object({
  migrationsDir: z.string(),
  layout: z.string(),
  parsedAt: z.string(),
  /** In the order that they run. */
  files: z.array(fileSchema),
  allEntities: z.array(tableSchema),
  allPolicies: z.array(policySchema),
  allFunctions: z.array(routineSchema),
  allViews: z.array(viewSchema),
  allTriggers: z.array(triggerSchema),
  allExtensions: z.array(extensionSchema),
  otherParts: otherPartsSchema,
  opaqueBlocks: z.array(opaqueSqlSchema),
  notes: z.array(foldNoteSchema),
  waivers: z.array(inlineWaiverSchema),
});
export type SqlAstData = z.infer<typeof sqlAstSchema>;
