import type { LockOptions, MigrationFile, PlanOptions } from '@sbtools/migrate/apply';
import { type DiffOptions, planChanges } from '@sbtools/migrate/diff';
import type { ProjectIdentity } from '@sbtools/migrate/ledger';
import { type MigrationOp, replacedSql } from '@sbtools/migrate/operations';
import { configuredHistoryTable, orderMigrations } from '@sbtools/runners';
import type { SchemaGraph } from '@sbtools/schema';
import { hashContent, redactSecrets, type SchemaChange, type ToolContext } from '@sbtools/sdk';
import { commandWriter } from '../command.js';
import type { PlanInput } from '../inputs.js';

export interface ProjectHistory {
  files: MigrationFile[];
  /** Whether the Supabase CLI's table is written. Undefined leaves it to whether the table exists. */
  supabaseHistory: boolean | undefined;
  warnings: string[];
}

/** These runners know a migration by its whole name, so a timestamp that two share is no fault, and names neither. */
function withoutSharedVersions(migrations: MigrationFile[]): MigrationFile[] {
  const counts = new Map<string | undefined, number>();
  for (const { version } of migrations) counts.set(version, (counts.get(version) ?? 0) + 1);
  for (const migration of migrations) if (counts.get(migration.version) !== 1) migration.version = '';
  return migrations;
}

export const projectHistory = (ctx: ToolContext): ProjectHistory =>
  ctx.memo('migrations to apply', () => readProjectHistory(ctx));

function readProjectHistory(ctx: ToolContext): ProjectHistory {
  const { layout, runner, withPrograms: all, skipped } = orderMigrations(ctx.sources(), ctx.config.layout);
  const migrations = all.filter(({ kind }) => kind !== 'uncommitted');
  const isOnSupabase = ctx.settings().profile === 'supabase';
  return {
    files: runner.identity !== 'version' ? withoutSharedVersions(migrations) : migrations,
    // Rows for files that the CLI cannot see would stop its next push.
    supabaseHistory: layout === 'supabase' ? isOnSupabase || undefined : false,
    warnings: skipped
      .filter(({ filename, isExpected }) => !isExpected && !filename.includes('/'))
      .map(({ path, reason }) => `${path} is not applied: ${reason}`),
  };
}

/** It works without a migrations folder too, for the commands that need only the ledger. */
export function projectIdentity(ctx: ToolContext): ProjectIdentity {
  const { runner, migrations, withPrograms } = orderMigrations(ctx.sources({ allowMissing: true }), ctx.config.layout);
  const table = configuredHistoryTable(runner, ctx.config.historyTable);
  const committed = withPrograms.filter(({ kind }) => kind !== 'uncommitted');
  return {
    name: ctx.config.apply?.project,
    location: hashContent(ctx.migrationsDir),
    files: migrations,
    runner: table && { title: runner.title, table, migrations: committed },
  };
}

export function planOptions(input: PlanInput, ctx: ToolContext): PlanOptions {
  const { maxRisk, allowDestructive, keepData, includeAll, ignoreMissing, preflight, ticket, to } = input;
  return {
    ...{ maxRisk, allowDestructive, keepData, includeAll, ignoreMissing, preflight, ticket, to },
    allowDuplicateVersions: ctx.options.yes,
    settings: ctx.settings(),
    environment: ctx.environment,
    maxKeptBytes: ctx.config.recovery?.maxBytes,
    command: commandWriter(ctx),
  };
}

export const lockOptions = (
  input: { lockTimeout?: number; lockRetries?: number },
  { config }: ToolContext,
): LockOptions => ({
  lockTimeoutMs: input.lockTimeout ?? config.apply?.lockTimeoutMs,
  lockRetries: input.lockRetries ?? config.apply?.lockRetries,
});

export const schemaChanges = (ops: readonly MigrationOp[], reversal: readonly MigrationOp[] = []): SchemaChange[] =>
  ops
    .filter(({ kind }) => kind !== 'setting')
    .map((op) => {
      const { kind, objectId, sql, note } = op;
      const before = replacedSql(op, reversal);
      return {
        kind,
        objectId,
        sql: redactSecrets(kind === 'unsupported' ? `-- ${note}` : sql),
        ...(before && { before: redactSecrets(before) }),
      };
    });

/** What differs between two schemas, with the old text of each definition that was replaced. */
export const changesBetween = (from: SchemaGraph, to: SchemaGraph, options: DiffOptions): SchemaChange[] =>
  schemaChanges(planChanges(from, to, options), planChanges(to, from, options));
