import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runGate } from '@sbtools/analyzer';
import { declaredFiles } from '@sbtools/migrate/desired';
import { resolveTarget } from '@sbtools/postgres';
import { orderMigrations } from '@sbtools/runners';
import { CONFIG_FILE, git, messageOf, readBaseline, SbtError, searchHistories, type ToolContext } from '@sbtools/sdk';
import { isHookInstalled } from '../hook/install.js';
import { findCiFile } from '../init/ci-file.js';

export interface ProjectStatus {
  migrations: { dir: string; layout: string; count: number; shipped: number; latest?: string };
  /** Histories that a search found while the project's own folder is empty. */
  historiesElsewhere: string[];
  profile: string;
  apiRoles: string[];
  check: { status: 'pass' | 'fail'; errors: number; warnings: number; exposures: number; fixable: number };
  declaredFiles: number;
  /** The database that commands would use, or why none can be told. */
  database: { label: string; origin?: string } | { problem: string };
  hasConfig: boolean;
  /** Absent outside a git repository. */
  git?: { hook: boolean; ci: string | null };
}

export async function readStatus(ctx: ToolContext): Promise<ProjectStatus> {
  const sources = ctx.sources();
  const { layout, migrations } = orderMigrations(sources, ctx.config.layout);
  // Not the check's tool: a stored verdict would make apply enforce the gate in this checkout.
  const { status, findings, summary } = await runGate(ctx);
  const exposures = findings.filter(({ category, severity }) => category === 'exposure' && severity === 'error');
  const { shipped = {} } = readBaseline(ctx);
  const isRepository = git(ctx.projectRoot, 'rev-parse', '--git-dir') !== undefined;
  return {
    migrations: {
      dir: sources.dir,
      layout,
      count: migrations.length,
      shipped: migrations.filter(({ path }) => Object.hasOwn(shipped, path)).length,
      latest: migrations.at(-1)?.id,
    },
    historiesElsewhere: migrations.length > 0 ? [] : searchHistories(ctx.projectRoot).histories.map(({ dir }) => dir),
    profile: ctx.settings().profile,
    apiRoles: ctx.settings().apiRoles,
    check: {
      status,
      errors: summary.errors,
      warnings: summary.warnings,
      exposures: exposures.length,
      fixable: findings.filter(({ severity, remedy }) => severity === 'error' && remedy && remedy.kind !== 'advice')
        .length,
    },
    declaredFiles: declaredFiles(ctx).length,
    database: databaseOf(ctx),
    hasConfig: existsSync(join(ctx.projectRoot, CONFIG_FILE)),
    ...(isRepository && { git: { hook: isHookInstalled(ctx), ci: findCiFile(ctx) ?? null } }),
  };
}

function databaseOf(ctx: ToolContext): ProjectStatus['database'] {
  try {
    const target = resolveTarget(ctx);
    return target.kind === 'embedded' ? { label: target.label } : { label: target.label, origin: target.origin };
  } catch (error) {
    if (!(error instanceof SbtError)) throw error;
    return { problem: messageOf(error) };
  }
}
