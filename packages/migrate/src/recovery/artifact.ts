import {
  constraintSchema,
  policySchema,
  sequenceSchema,
  tableSchema,
  triggerSchema,
  userTypeSchema,
} from '@sbtools/schema/graph';
import * as z from 'zod';

/** What a statement is about to destroy, by the names that it has just before. A partitioned table stands for its partitions. */
export type DataLoss =
  | { kind: 'dropTable' | 'truncate'; schema: string; table: string }
  | { kind: 'dropColumn' | 'narrowColumn'; schema: string; table: string; column: string };

/**
 * - `soft_drop_table`, `soft_drop_column`: what was dropped, with its definition.
 * - `archive_table`: the rows of a table that was emptied.
 * - `archive_column`: whole rows, for a column of a table with no key. They can be exported, but not matched again.
 * - `backup_column`: a column's values before a change of type.
 */
export type ArtifactKind =
  'soft_drop_table' | 'soft_drop_column' | 'archive_table' | 'archive_column' | 'backup_column';

/** A table as it was, with all that hangs on it. */
export const definitionSchema = z.object({
  /** The table, then its partitions. */
  tables: z.array(tableSchema),
  policies: z.array(policySchema),
  triggers: z.array(triggerSchema),
  sequences: z.array(sequenceSchema),
  types: z.array(userTypeSchema),
  /** Other tables' foreign keys to it. */
  referrers: z.array(z.object({ table: z.string(), constraint: constraintSchema })),
});
export type Definition = z.infer<typeof definitionSchema>;

const keptColumnSchema = z.object({
  name: z.string(),
  type: z.string(),
  /** `attnum`, by which a renamed column is found. */
  number: z.number(),
  isKey: z.boolean(),
  /** The last value of the sequence that the column owns. */
  lastValue: z.string().nullable(),
});
export type KeptColumn = z.infer<typeof keptColumnSchema>;

/** The `details` of a row of `_sbt.artifacts`. */
export const detailsSchema = z.object({
  formatVersion: z.literal(1),
  tableOid: z.number(),
  /** The kept table holds them in this order, as text, under the names c1, c2, … */
  columns: z.array(keptColumnSchema),
  /** Absent for a table of the platform or of an extension. */
  definition: definitionSchema.optional(),
});
export type Details = z.infer<typeof detailsSchema>;

export interface RecoveryArtifact {
  name: string;
  kind: ArtifactKind;
  schema: string;
  table: string;
  column?: string;
  migrationId: string;
  createdAt: Date;
  restoredAt?: Date;
  rowCount: number;
  bytes: number;
  columns: { name: string; type: string; isKey: boolean }[];
}

export interface StoredArtifact extends RecoveryArtifact {
  /** The kept table, as SQL. */
  storage: string;
  details: Details;
}

export const storageOf = (id: number | string): string => `_sbt.kept_${id}`;

export const keptName = (index: number): string => `c${index + 1}`;
