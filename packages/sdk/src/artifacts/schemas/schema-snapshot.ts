import {
  extensionSchema,
  policySchema,
  routineSchema,
  type SchemaGraph,
  tableSchema,
  triggerSchema,
  viewSchema,
} from '@sbtools/schema';
import { z } from 'zod';
import { otherPartsSchema } from './sql-ast.js';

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
});
export type SchemaSnapshotData = z.infer<typeof schemaSnapshotSchema>;

export const graphOfSnapshot = (snapshot: SchemaSnapshotData): SchemaGraph => ({
  ...snapshot.otherParts,
  tables: snapshot.entities.map(({ managedStatus: _status, confidence: _confidence, ...table }) => table),
  policies: snapshot.policies,
  functions: snapshot.functions,
  views: snapshot.views,
  triggers: snapshot.triggers,
  extensions: snapshot.extensions.map(({ type: _type, details: _details, ...extension }) => extension),
});
