import * as z from 'zod';

/** From least to most. `own`: only the caller's or their tenant's rows. `conditional`: it depends on the row or on who calls. */
export const accessLevelSchema = z.enum(['none', 'own', 'conditional', 'all']);
export type AccessLevel = z.infer<typeof accessLevelSchema>;

const commandSchema = z.enum(['select', 'insert', 'update', 'delete', 'execute']);

export const accessCellSchema = z.object({
  role: z.string(),
  command: commandSchema,
  level: accessLevelSchema,
  /** Whether a caller with no standing of their own reaches some of other people's rows. */
  reachesOthers: z.boolean(),
  /**
   * Which rows the role reaches: the caller's `own`, their `tenant`'s, others' for `admins`, those marked `public`,
   * `others`' with no privilege, `all`, or what an `undecided` guard allows. Absent for a function that reaches none.
   */
  rows: z.array(z.enum(['own', 'tenant', 'admins', 'public', 'others', 'all', 'undecided'])).optional(),
  reason: z.string(),
  /** The grantees that the privilege comes through. */
  via: z.array(z.string()),
  /** When the privilege covers only some columns. */
  columns: z.array(z.string()).optional(),
  /** The ids of the policies that apply. */
  policies: z.array(z.string()),
});
export type AccessCell = z.infer<typeof accessCellSchema>;

export const accessObjectSchema = z.object({
  id: z.string(),
  kind: z.enum(['table', 'view', 'function']),
  /** Whether the API serves its schema. */
  served: z.boolean(),
  file: z.string().optional(),
  line: z.number().optional(),
  cells: z.array(accessCellSchema),
});
export type AccessObject = z.infer<typeof accessObjectSchema>;

export const accessChangeSchema = z.object({
  objectId: z.string(),
  role: z.string(),
  command: commandSchema,
  from: accessLevelSchema,
  to: accessLevelSchema,
  direction: z.enum(['opens', 'closes']),
  text: z.string(),
});
export type AccessChange = z.infer<typeof accessChangeSchema>;

export const accessMatrixSchema = z.object({
  roles: z.array(z.string()),
  objects: z.array(accessObjectSchema),
  /** Only with `--since`. */
  since: z.object({ ref: z.string(), commit: z.string() }).optional(),
  changes: z.array(accessChangeSchema).optional(),
});
export type AccessMatrixData = z.infer<typeof accessMatrixSchema>;
