import * as z from 'zod';
import { findingSchema } from '../../findings.js';

export const migrationLintSchema = z.object({ fileCount: z.number(), findings: z.array(findingSchema) });
export type MigrationLintData = z.infer<typeof migrationLintSchema>;
