import {
  constraintSchema,
  policySchema,
  publicationSchema,
  routineSchema,
  sequenceSchema,
  tableSchema,
  triggerSchema,
  userTypeSchema,
  viewSchema,
} from '@sbtools/schema/graph';
import * as z from 'zod';

/** What a statement is about to destroy, by the names that it has just before. A partitioned table stands for its partitions. */
export type DataLoss =
  | { kind: 'dropTable' | 'truncate'; schema: string; table: string }
  | { kind: 'dropColumn' | 'narrowColumn'; schema: string; table: string; column: string }
  /** `table` is the name of the sequence. */
  | { kind: 'dropSequence'; schema: string; table: string };

/**
 * - `soft_drop_table`, `soft_drop_column`: what was dropped, with its definition.
 * - `archive_table`: the rows of a table that was emptied.
 * - `archive_column`: whole rows, for a column of a table with no key. They can be exported, but not matched again.
 * - `backup_column`: a column's values before a change of type.
 * - `soft_drop_sequence`: a sequence's position.
 */
export type ArtifactKind =
  'soft_drop_table' | 'soft_drop_column' | 'archive_table' | 'archive_column' | 'backup_column' | 'soft_drop_sequence';

/** A table as it was, with the objects that depend on it. */
export const definitionSchema = z.object({
  /** The table, then its partitions. */
  tables: z.array(tableSchema),
  policies: z.array(policySchema),
  triggers: z.array(triggerSchema),
  sequences: z.array(sequenceSchema),
  types: z.array(userTypeSchema),
  /** Other tables' foreign keys to it. */
  referrers: z.array(z.object({ table: z.string(), constraint: constraintSchema })),
  views: z.array(viewSchema).default([]),
  functions: z.array(routineSchema).default([]),
  /** Each lists only these tables. */
  publications: z.array(publicationSchema).default([]),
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

const storageSchema = z.object({
  /** A relation in `_sbt`. Artifacts that were copied together share it. */
  name: z.string().regex(/^kept_\w+$/),
  /** For each of the artifact's columns, its index among the relation's. */
  positions: z.array(z.int().min(0)),
  /** `<name>_changes` holds the rows that were added (sign 1) and removed (sign -1) during the copy. */
  hasChanges: z.boolean(),
  /** It is a materialized view, which no publication includes. */
  isView: z.boolean(),
});
export type Storage = z.infer<typeof storageSchema>;

/** The `details` of a row of `_sbt.artifacts`. */
export const detailsSchema = z.object({
  /** 2 has `storage`. In 1, the rows are in the table `kept_<id>`, in the order of `columns`. */
  formatVersion: z.literal([1, 2]),
  tableOid: z.number(),
  columns: z.array(keptColumnSchema),
  storage: storageSchema.optional(),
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
  storage: Storage;
  details: Details;
}

/** Values are stored as text, in the columns c1, c2, … */
export const keptName = (index: number): string => `c${index + 1}`;

/** What was lost, by the names that it had then. */
export function lossOf({
  kind,
  schema,
  table,
  column,
}: Pick<RecoveryArtifact, 'kind' | 'schema' | 'table' | 'column'>): DataLoss {
  if (kind === 'soft_drop_sequence') return { kind: 'dropSequence', schema, table };
  if (column === undefined) return { kind: kind === 'archive_table' ? 'truncate' : 'dropTable', schema, table };
  return { kind: kind === 'backup_column' ? 'narrowColumn' : 'dropColumn', schema, table, column };
}

export const describeLoss = (loss: DataLoss): string =>
  [loss.schema, loss.table, ...('column' in loss ? [loss.column] : [])].join('.');
