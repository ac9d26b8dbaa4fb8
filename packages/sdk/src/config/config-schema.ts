import * as z from 'zod';
import { severitySchema } from '../findings.js';

export const LAYOUTS = [
  'supabase',
  'prisma',
  'drizzle',
  'flyway',
  'diesel',
  'sqlx',
  'golang-migrate',
  'dbmate',
  'goose',
  'sql-migrate',
  'node-pg-migrate',
  'graphile-migrate',
  'tern',
  'bare',
] as const;
export type LayoutName = (typeof LAYOUTS)[number];

const urlWithoutPassword = z
  .string()
  .refine(
    (url) => !/:\/\/[^/@:]*:[^/]+@|[?& ]password=/.test(url),
    'this file is committed, so it must hold no password. Put the URL in an environment variable and name it in "urlEnv"',
  );

const fleetSchema = z.strictObject({
  schemas: z.string().min(1).optional().describe('A glob of schemas, each with its own history.'),
  databases: z.string().min(1).optional().describe("A glob of the server's databases."),
  urlEnvs: z
    .array(z.string().min(1))
    .min(1)
    .optional()
    .describe('Environment variables that each hold a database URL.'),
  query: z.string().min(1).optional().describe('SQL that lists the targets in a column named schema, database or url.'),
  parallel: z.int().min(1).max(256).optional().describe('How many targets are worked on at once.'),
  canary: z.int().min(0).optional().describe('How many targets must succeed before the rest are begun.'),
  maxFailures: z.int().min(1).optional().describe('No target is begun once this many have failed.'),
});

const environmentSchema = z.strictObject({
  urlEnv: z.string().optional().describe('The environment variable that holds the database URL.'),
  url: urlWithoutPassword.optional().describe('The database URL, without a password.'),
  fleet: fleetSchema.optional().describe('Makes plan, apply and status work on many schemas or databases.'),
  protected: z.boolean().optional().describe('Verify on a shadow before every apply.'),
  maxRisk: z.int().min(0).max(5).optional().describe('The risk budget when no flag gives one.'),
  requireDestructiveApproval: z.boolean().optional().describe('Destructive steps need --allow-destructive.'),
  requireChangeTicket: z.boolean().optional().describe('Applying needs --ticket.'),
  blockDestructive: z.boolean().optional().describe('Destructive steps are refused whatever the flags.'),
});
export type EnvironmentConfig = z.infer<typeof environmentSchema>;

const waiverSchema = z.strictObject({
  code: z.string().min(1),
  object: z.string().optional().describe('An object id. * stands for any text.'),
  file: z.string().optional().describe('A path from the project root. * stands for any text.'),
  reason: z.string().trim().min(1, 'say why this finding is accepted'),
});
export type ConfigWaiver = z.infer<typeof waiverSchema>;

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(1).optional().describe('The version of this format.'),
  migrations: z.string().min(1).optional().describe('The migrations folder, from the project root.'),
  layout: z.enum(LAYOUTS).optional().describe('How the folder is laid out. Detected when absent.'),
  schemas: z.array(z.string()).optional().describe('Files or folders that declare the desired schema.'),
  clients: z
    .array(z.string().min(1))
    .optional()
    .describe('Folders of application code, whose supabase-js calls are checked.'),
  profile: z.enum(['supabase', 'postgres']).optional().describe('Detected when absent.'),
  postgresVersion: z.int().min(13).max(18).optional().describe("The server's major version."),
  api: z
    .strictObject({
      roles: z.array(z.string()).optional().describe('Roles that untrusted callers act as.'),
      schemas: z.array(z.string()).optional().describe('Schemas that the API serves.'),
      autoExposedThrough: z
        .string()
        .regex(/^\d+$/)
        .optional()
        .describe('The version of the last migration that ran before auto_expose_new_tables was turned off.'),
    })
    .optional(),
  historyTable: z
    .union([z.string().regex(/^([^.]+\.)?[^.]+$/, 'write it as name or schema.name'), z.literal(false)])
    .optional()
    .describe("Your runner's history table, if it has another name than usual. With false, sbt leaves it alone."),
  runnerWrapsFiles: z.boolean().optional().describe('Whether your runner puts each file in a transaction.'),
  rules: z
    .record(z.string(), z.enum([...severitySchema.options, 'off']))
    .optional()
    .describe('A severity by rule code.'),
  presets: z
    .array(z.enum(['style']))
    .optional()
    .describe('Groups of rules that are off unless named.'),
  waivers: z.array(waiverSchema).optional(),
  environments: z.record(z.string(), environmentSchema).optional().describe('Chosen with --env.'),
  apply: z
    .strictObject({
      project: z
        .string()
        .min(1)
        .optional()
        .describe("Names this project's history in a database that it shares. By default the files tell."),
      requireGate: z.boolean().optional().describe('Refuse to apply while the release gate fails.'),
      lockTimeoutMs: z.int().positive().optional().describe('How long one attempt waits for a lock.'),
      lockRetries: z.int().min(0).optional().describe('How often a step is tried again after a lock timeout.'),
    })
    .optional(),
  recovery: z
    .strictObject({
      maxBytes: z.int().min(0).optional().describe('Keeping more dropped data than this needs an explicit choice.'),
      maxReplicaLagMs: z
        .int()
        .min(0)
        .optional()
        .describe('Copies and restores pause while a replica is further behind than this.'),
    })
    .optional(),
  plugins: z.array(z.string()).optional().describe('Package names, or paths from the project root.'),
});
export type Config = z.infer<typeof configSchema>;

export const configJsonSchema = (): Record<string, unknown> => ({
  ...z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' }),
  title: 'sbt config',
});
