import * as z from 'zod';
import { renameHintSchema, reviewHintSchema, riskLevelSchema } from './migration-plan.js';

const names = z.array(z.string());

const policy = {
  requiresDestructiveApproval: z.boolean(),
  requiresChangeTicket: z.boolean(),
  blockedInProduction: z.boolean(),
};

const riskSchema = z.object({ level: riskLevelSchema, reasons: names });

const tableEntrySchema = z.object({
  qualifiedName: z.string(),
  /** `destructive-blocked` is a table that would be dropped, or whose change the environment refuses. */
  action: z.enum(['create', 'alter', 'rebuild', 'destructive-blocked', 'noop']),
  renameHints: z.array(renameHintSchema),
  addColumns: names,
  droppedColumns: names,
  incompatibleColumns: names,
  destructiveReasons: names,
  blockingDependencies: z.array(
    z.object({ kind: z.string(), qualifiedName: z.string(), details: z.string().optional() }),
  ),
  indexes: z.object({ create: names, drop: names, recreate: names }),
  policy: z.object(policy),
  risk: riskSchema,
});
export type PlanTableEntry = z.infer<typeof tableEntrySchema>;

const objectEntrySchema = z.object({
  kind: z.string(),
  qualifiedName: z.string(),
  action: z.enum(['create', 'alter', 'recreate', 'drop']),
  risk: riskSchema,
});
export type PlanObjectEntry = z.infer<typeof objectEntrySchema>;

export const planReflectSchema = z.object({
  metadata: z.object({
    generatedAt: z.string(),
    libraryVersion: z.string(),
    engine: z.literal('postgres'),
    environment: z.string().optional(),
    target: z.object({ schema: z.string().optional(), database: z.string().optional() }),
    source: z.object({ command: z.string(), gitCommit: z.string().optional(), release: z.string().optional() }),
    snapshotHash: z.string(),
  }),
  summary: z.object({
    tableCount: z.number(),
    actions: z.object({
      create: z.number(),
      alter: z.number(),
      rebuild: z.number(),
      noop: z.number(),
      destructiveBlocked: z.number(),
    }),
    ...policy,
    usesDependencyOrchestration: z.boolean(),
    renameHintCount: z.number(),
    approvedRenameHintCount: z.number(),
    unapprovedRenameHintCount: z.number(),
    maxRisk: riskLevelSchema,
  }),
  tables: z.array(tableEntrySchema),
  /** What changes besides tables and their columns, constraints and indexes. */
  objects: z.array(objectEntrySchema),
  reviewHints: z.array(reviewHintSchema),
  estimatedExecution: z.object({ level: z.enum(['exact', 'approximate', 'none']), statements: names }),
});
export type PlanReflectData = z.infer<typeof planReflectSchema>;
