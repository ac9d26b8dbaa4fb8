import * as z from 'zod';
import { readSettingsFile } from '../config/settings-file.js';
import type { Project } from './project.js';
import { BASELINE_FILE } from './state-folder.js';

const entrySchema = z.object({
  code: z.string(),
  objectId: z.string().optional(),
  variant: z.string().optional(),
  /** Only for a statement: accepting it says nothing about the same statement in a later file. */
  file: z.string().optional(),
  live: z.boolean().optional(),
});
export type BaselineEntry = z.infer<typeof entrySchema>;

const baselineSchema = z.object({
  version: z.literal(1),
  accepted: z.array(entrySchema),
  /** The checksums, by path, of the migrations that had shipped when the history was accepted. */
  shipped: z.record(z.string(), z.string()).optional(),
});
export type Baseline = z.infer<typeof baselineSchema>;

export const readBaseline = ({ projectRoot, tree }: Project): Baseline =>
  readSettingsFile(projectRoot, BASELINE_FILE, baselineSchema, tree) ?? { version: 1, accepted: [] };
