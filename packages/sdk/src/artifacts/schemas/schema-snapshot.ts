import {
  extensionSchema,
  policySchema,
  routineSchema,
  sourceLocationSchema,
  tableSchema,
  triggerSchema,
  viewSchema,
} from '@sbtools/schema/graph';
import * as z from 'zod';
import { otherPartsSchema } from './sql-ast.js';

/** A statement of the history that PostgreSQL refused. */
export const replayFailureSchema = sourceLocationSchema.extend({
  /** The SQLSTATE. */
  code: z.string().optional(),
  message: z.string(),
  /** Its beginning, without secrets. */
  statement: z.string(),
});
export type ReplayFailure = z.infer<typeof replayFailureSchema>;

export const replayResultSchema = z.object({
  /** Files that ran without a failure. */
  applied: z.number(),
  failures: z.array(replayFailureSchema),
  /** Roles and extensions that the history uses without creating them, such as `role app`. */
  assumed: z.array(z.string()),
});
export type ReplayResult = z.infer<typeof replayResultSchema>;

export const schemaSnapshotSchema = z.object({
  capturedAt: z.string(),
  pgVersion: z.string(),
  source: z.enum(['live', 'embedded']),
  /** The database, without its password. */
  target: z.string(),
  entities: z.array(tableSchema.extend({ managedStatus: z.string(), confidence: z.number() })),
  policies: z.array(policySchema),
  functions: z.array(routineSchema),
  views: z.array(viewSchema),
  triggers: z.array(triggerSchema),
  extensions: z.array(
    extensionSchema.extend({ type: z.literal('extension'), details: z.object({ version: z.string().optional() }) }),
  ),
  otherParts: otherPartsSchema,
  /** Only from the embedded Postgres: how the history ran, and which extensions were inert stand-ins. */
  replay: replayResultSchema.optional(),
  standIns: z.array(z.string()).optional(),
});
export type SchemaSnapshotData = z.infer<typeof schemaSnapshotSchema>;
