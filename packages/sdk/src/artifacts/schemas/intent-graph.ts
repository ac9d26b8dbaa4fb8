import { policySchema, routineSchema, tableSchema, triggerSchema, viewSchema } from '@sbtools/schema/graph';
import * as z from 'zod';

export const managedStatusSchema = z.enum(['managed', 'assisted', 'opaque', 'excluded']);
export type ManagedStatus = z.infer<typeof managedStatusSchema>;

const scored = {
  managedStatus: managedStatusSchema,
  confidence: z.number().min(0).max(1),
  /** Where it was found. */
  presence: z.enum(['both', 'migrations', 'database']),
  /** How the database differs from the migrations, in words. */
  driftDetails: z.string().optional(),
};

export const entityNodeSchema = tableSchema.extend(scored);
export type EntityNode = z.infer<typeof entityNodeSchema>;

export const endpointNodeSchema = z.object({
  id: z.string(),
  type: z.enum(['table-crud', 'rpc']),
  objectId: z.string(),
  path: z.string(),
  methods: z.array(z.string()),
  allowedRoles: z.array(z.string()),
});
export type EndpointNode = z.infer<typeof endpointNodeSchema>;

export const opaqueBlockSchema = z.object({
  /** `entity:<table id>` for a table; other kinds have their own prefix. */
  id: z.string(),
  reason: z.string(),
  astAvailable: z.boolean(),
  touchedObjects: z.array(z.string()),
});
export type OpaqueBlock = z.infer<typeof opaqueBlockSchema>;

export const intentGraphSchema = z.object({
  version: z.string(),
  mode: z.enum(['brownfield-managed', 'greenfield']),
  entities: z.array(entityNodeSchema),
  policies: z.array(policySchema.extend(scored)),
  functions: z.array(routineSchema.extend(scored)),
  views: z.array(viewSchema.extend(scored)),
  triggers: z.array(triggerSchema.extend(scored)),
  endpoints: z.array(endpointNodeSchema),
  opaqueBlocks: z.array(opaqueBlockSchema),
  managedScope: z.object({
    schemas: z.record(z.string(), z.enum(['managed', 'excluded'])),
    explicitExclusions: z.array(z.string()),
  }),
});
export type IntentGraphData = z.infer<typeof intentGraphSchema>;
