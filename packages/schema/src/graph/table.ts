import * as z from 'zod';
import { described, grantSchema, optionsSchema, owned, sourceLocationSchema } from './common.js';
import { sequenceOptionsSchema } from './sequence.js';

export const columnSchema = z.object({
  ...described,
  name: z.string(),
  /** In the spelling of `typeName`. A serial column has its integer type and a `nextval` default. */
  type: z.string(),
  nullable: z.boolean(),
  /** From PostgreSQL 18, NOT NULL is a constraint. This is absent when it is valid, inheritable and has its default name. */
  notNull: z
    .object({
      /** Absent when it is `defaultNotNullName(table, column)`. */
      name: z.string().optional(),
      /** New rows are checked, but older ones may hold nulls. The column's `nullable` is false all the same. */
      notValid: z.boolean().optional(),
      noInherit: z.boolean().optional(),
      comment: z.string().optional(),
    })
    .optional(),
  default: z.string().optional(),
  identity: z.enum(['always', 'by_default']).optional(),
  /** The identity's own sequence, which is not listed among the graph's sequences. */
  identitySequence: sequenceOptionsSchema
    .extend({ name: z.string(), grants: z.array(grantSchema).optional(), comment: z.string().optional() })
    .optional(),
  /** The expression of a generated column. */
  generated: z.string().optional(),
  /** The generated column is computed when it is read, and stores nothing. */
  virtual: z.boolean().optional(),
  /** Quoted SQL, when it differs from the type's. */
  collation: z.string().optional(),
  storage: z.enum(['plain', 'external', 'extended', 'main']).optional(),
  compression: z.string().optional(),
  statistics: z.number().optional(),
  options: optionsSchema.optional(),
  /** Column grants only; the table's own are not repeated. */
  grants: z.array(grantSchema).optional(),
  /** Comes from a parent table and is not declared here. */
  inherited: z.boolean().optional(),
});
export type Column = z.infer<typeof columnSchema>;

export const constraintSchema = z.object({
  ...described,
  name: z.string(),
  type: z.enum(['primary_key', 'unique', 'check', 'foreign_key', 'exclusion']),
  columns: z.array(z.string()),
  /** What follows `ADD CONSTRAINT name`, without NOT VALID. */
  definition: z.string(),
  /** The condition of a check. */
  expression: z.string().optional(),
  references: z.object({ table: z.string(), columns: z.array(z.string()) }).optional(),
  notValid: z.boolean().optional(),
  /** PostgreSQL never checks it. Its `definition` ends in NOT ENFORCED, and it is also `notValid`. */
  notEnforced: z.boolean().optional(),
  /** Its last column is a period: WITHOUT OVERLAPS in a key, whose index is then GiST, or PERIOD in a foreign key. */
  temporal: z.boolean().optional(),
  /** Only from a database: for a partition's own key, the id of the parent's plain index that its index is attached to. */
  parentIndex: z.string().optional(),
  /** A copy that PostgreSQL made for a partition or a child table. */
  inherited: z.boolean().optional(),
});
export type Constraint = z.infer<typeof constraintSchema>;

/** An index of its own. Those that back a constraint are not listed. */
export const indexSchema = z.object({
  ...described,
  name: z.string(),
  method: z.string(),
  unique: z.boolean(),
  /** The keys in order: a column's bare name, or an expression in parentheses. */
  columns: z.array(z.string()),
  include: z.array(z.string()).optional(),
  predicate: z.string().optional(),
  /** The whole CREATE INDEX statement, without CONCURRENTLY or a semicolon. */
  definition: z.string(),
  /** Left behind by a failed concurrent build. */
  invalid: z.boolean().optional(),
  /** For a partition's copy: the id of the parent table's index. */
  parent: z.string().optional(),
});
export type Index = z.infer<typeof indexSchema>;

export const tableSchema = z.object({
  ...owned,
  kind: z.enum(['table', 'partitioned', 'foreign']),
  /** In table order. */
  columns: z.array(columnSchema),
  constraints: z.array(constraintSchema),
  indexes: z.array(indexSchema),
  rlsEnabled: z.boolean(),
  rlsForced: z.boolean().optional(),
  /** Only from files: the last statement that turned row-level security on or off. */
  rlsChangedAt: sourceLocationSchema.optional(),
  /** What follows PARTITION BY. */
  partitionKey: z.string().optional(),
  /** `bound` is `FOR VALUES …` or `DEFAULT`. */
  partitionOf: z.object({ table: z.string(), bound: z.string() }).optional(),
  inherits: z.array(z.string()).optional(),
  ofType: z.string().optional(),
  unlogged: z.boolean().optional(),
  options: optionsSchema.optional(),
  accessMethod: z.string().optional(),
  tablespace: z.string().optional(),
  clusteredOn: z.string().optional(),
  /** Absent for the default, the primary key. */
  replicaIdentity: z.union([z.enum(['full', 'nothing']), z.object({ index: z.string() })]).optional(),
  foreignServer: z.string().optional(),
  /** Only from files: made from a query whose columns could not all be worked out. */
  columnsUnknown: z.boolean().optional(),
});
export type Table = z.infer<typeof tableSchema>;
