import * as z from 'zod';
import {
  bucketSchema,
  defaultPrivilegeSchema,
  extensionSchema,
  namespaceSchema,
  otherObjectSchema,
  publicationSchema,
  roleSchema,
} from './database-objects.js';
import { policySchema } from './policy.js';
import { routineSchema } from './routine.js';
import { sequenceSchema } from './sequence.js';
import { tableSchema } from './table.js';
import { triggerSchema } from './trigger.js';
import { userTypeSchema } from './user-type.js';
import { viewSchema } from './view.js';

/**
 * A database's schema as plain data, the same whether it was read from files or from a server.
 * Every list is sorted by id, and an optional field is absent rather than false or empty.
 */
export const schemaGraphSchema = z.object({
  formatVersion: z.literal(1),
  /** The major version of the server that it was read from or is meant for. */
  postgresVersion: z.number().optional(),
  /** The role that runs migrations: the owner of whatever they create. */
  migrationRole: z.string().optional(),
  /** Only from files: the schemas that they tell PostgREST to serve. */
  apiSchemas: z.array(z.string()).optional(),
  schemas: z.array(namespaceSchema),
  extensions: z.array(extensionSchema),
  types: z.array(userTypeSchema),
  sequences: z.array(sequenceSchema),
  tables: z.array(tableSchema),
  views: z.array(viewSchema),
  functions: z.array(routineSchema),
  triggers: z.array(triggerSchema),
  policies: z.array(policySchema),
  publications: z.array(publicationSchema),
  defaultPrivileges: z.array(defaultPrivilegeSchema),
  roles: z.array(roleSchema),
  buckets: z.array(bucketSchema),
  others: z.array(otherObjectSchema),
});
export type SchemaGraph = z.infer<typeof schemaGraphSchema>;
