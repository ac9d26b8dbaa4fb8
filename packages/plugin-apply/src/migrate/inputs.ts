import { type Project, SbtError } from '@sbtools/sdk';
import * as z from 'zod';

const migration = (help: string): z.ZodOptional<z.ZodString> => z.string().min(1).optional().describe(help);
const migrations = (help: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string().min(1)).optional().describe(help);
const flag = (help: string): z.ZodOptional<z.ZodBoolean> => z.boolean().optional().describe(help);

const to = migration('Stop after this migration');
const shadowUrl = z
  .string()
  .optional()
  .describe('A server on which to make the shadow, instead of the embedded Postgres');

const locks = {
  lockTimeout: z
    .int()
    .min(1)
    .max(2 ** 31 - 1)
    .optional()
    .describe('Milliseconds that one attempt waits for a lock (2000)'),
  lockRetries: z.int().min(0).optional().describe('How often to try again after a lock timeout (7)'),
};

const glob = (help: string): z.ZodOptional<z.ZodString> => z.string().min(1).optional().describe(help);

export const fleetInput = z.object({
  schemas: glob('Work on every schema that matches this glob, each with its own history'),
  databases: glob('Work on every database of the server that matches this glob'),
  parallel: z.int().min(1).max(256).optional().describe('How many targets of a fleet to work on at once (4)'),
  canary: z.int().min(0).optional().describe('The first N targets by name must succeed before apply begins the rest'),
});
export type FleetInput = z.infer<typeof fleetInput>;

/** Whether a command is for many schemas or databases. */
export function isFleet(
  input: FleetInput & { maxFailures?: number },
  { environment }: Pick<Project, 'environment'>,
): boolean {
  if (input.schemas !== undefined || input.databases !== undefined || environment?.fleet) return true;
  if ((input.parallel ?? input.canary ?? input.maxFailures) === undefined) return false;
  throw new SbtError('USAGE', '--parallel, --canary and --max-failures are for a fleet, and none is named', {
    hint: 'Add --schemas GLOB or --databases GLOB, or give the environment a "fleet" in .sbt/config.json.',
  });
}

export const planInput = z.object({
  maxRisk: z.int().min(0).max(5).optional().describe('The highest risk level allowed (3)'),
  allowDestructive: flag('Allow steps that destroy data'),
  keepData: z
    .enum(['always', 'never'])
    .optional()
    .describe('always: also copy data that is very large or has no key. never: keep no copy of anything'),
  includeAll: flag('Apply files that are older than the newest applied one'),
  ignoreMissing: flag('Go on although applied migrations have no file'),
  preflight: z.boolean().default(true).describe('Do not count the rows that would break a constraint'),
  ticket: z.string().optional().describe('The change ticket, for the ledger'),
  to,
  ...fleetInput.shape,
});
export type PlanInput = z.infer<typeof planInput>;

export const applyInput = planInput.extend({
  dryRun: flag('Make every check, and show the plan instead of applying it'),
  verify: flag('Verify on a shadow first'),
  shadowUrl,
  planHash: z.string().optional().describe('Refuse unless what is pending has this hash, from migrate plan'),
  ...locks,
  maxFailures: z.int().min(1).optional().describe('Begin no more targets of a fleet once this many have failed (1)'),
});
export type ApplyInput = z.infer<typeof applyInput>;

export const verifyInput = z.object({ shadowUrl, to });
export type VerifyInput = z.infer<typeof verifyInput>;

export const auditInput = z.object({ shadowUrl });
export type AuditInput = z.infer<typeof auditInput>;

export const historyInput = z.object({
  id: migration('Show the steps and the schema changes of this migration'),
  limit: z.int().min(1).optional().describe('Show only this many of the newest'),
});
export type HistoryInput = z.infer<typeof historyInput>;

export const rollbackInput = z.object({
  ids: migrations('The migrations to undo. The newest by default'),
  steps: z.int().min(1).optional().describe('Undo this many of the newest'),
  dryRun: flag('Only show what would be done'),
  schemaOnly: flag('Undo the schema although changes to rows stay'),
  overwrite: flag('Bring old values back even over later writes, and keep those for sbt recover'),
  ignoreMissing: flag('Also undo a migration that this project has no file for'),
  allowDestructive: flag('Approve removing data, where the environment asks for that'),
  maxRisk: z.int().min(0).max(5).optional().describe("The highest risk level allowed (the environment's, or any)"),
  ticket: z.string().optional().describe('The change ticket, for the ledger'),
  ...locks,
});
export type RollbackInput = z.infer<typeof rollbackInput>;

export const repairInput = z.object({
  applied: migrations('Record a migration as applied, without running it'),
  appliedThrough: migration('Record this migration and all before it as applied'),
  reverted: migrations('Forget that a migration was applied, without undoing it'),
  startOver: flag('Forget every applied migration, after the schema has been dropped'),
  acceptEdit: migrations('Take an edited file for what was applied'),
  skipStep: migration('Count the step at which this migration stopped as done'),
  retryStep: migration('Let the interrupted step of this migration run again'),
});
export type RepairInput = z.infer<typeof repairInput>;
