import * as z from 'zod';
import { owned } from './common.js';
import { columnSchema, constraintSchema } from './table.js';

const enumSchema = z.object({ ...owned, kind: z.literal('enum'), labels: z.array(z.string()) });
export type EnumType = z.infer<typeof enumSchema>;

const domainSchema = z.object({
  ...owned,
  kind: z.literal('domain'),
  baseType: z.string(),
  nullable: z.boolean(),
  default: z.string().optional(),
  collation: z.string().optional(),
  constraints: z.array(constraintSchema),
});
export type DomainType = z.infer<typeof domainSchema>;

const compositeSchema = z.object({ ...owned, kind: z.literal('composite'), attributes: z.array(columnSchema) });
export type CompositeType = z.infer<typeof compositeSchema>;

const rangeSchema = z.object({
  ...owned,
  kind: z.literal('range'),
  subtype: z.string(),
  /** The other options of CREATE TYPE … AS RANGE, as SQL by option name. */
  options: z.record(z.string(), z.string()).optional(),
});
export type RangeType = z.infer<typeof rangeSchema>;

export const userTypeSchema = z.discriminatedUnion('kind', [enumSchema, domainSchema, compositeSchema, rangeSchema]);
export type UserType = z.infer<typeof userTypeSchema>;
