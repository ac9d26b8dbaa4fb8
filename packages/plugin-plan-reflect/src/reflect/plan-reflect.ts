import { resolve } from 'node:path';
import { opToSql } from '@sbtools/migrate/operations';
import { evaluatePolicy, summarizePlan } from '@sbtools/migrate/risk';
import {
  git,
  type PlanReflectData,
  type PlanTableEntry,
  type RunContext,
  redactSecrets,
  SBT_VERSION,
  writeFileAtomic,
} from '@sbtools/sdk';
import { planForTarget, type TargetPlan } from '../plan/target-plan.js';
import type { ReflectInput } from '../tools/plan-reflect.js';
import { objectEntries } from './objects.js';
import { renderPlan } from './render.js';
import { tableEntries } from './tables.js';

/** A plan does not need git, so a machine without it only goes without these. */
function revisionOf(projectRoot: string): { gitCommit?: string; release?: string } {
  try {
    const [gitCommit, release] = [
      git(projectRoot, 'rev-parse', 'HEAD'),
      git(projectRoot, 'describe', '--tags', '--exact-match'),
    ];
    return { ...(gitCommit && { gitCommit }), ...(release && { release }) };
  } catch {
    return {};
  }
}

function metadataOf(
  { target, desired, snapshotHash }: TargetPlan,
  { environment, projectRoot }: RunContext,
): PlanReflectData['metadata'] {
  return {
    generatedAt: new Date().toISOString(),
    libraryVersion: SBT_VERSION,
    engine: 'postgres',
    ...(environment && { environment: environment.name }),
    target: { schema: desired.schemas.map(({ name }) => name).join(', '), database: target.database ?? target.label },
    source: { command: 'sbt plan-reflect', ...revisionOf(projectRoot) },
    snapshotHash,
  };
}

function reflect(plan: TargetPlan, ctx: RunContext): PlanReflectData {
  const { ops, renameHints, reviewHints } = plan;
  const tables = tableEntries(plan, ctx.environment);
  const count = (action: PlanTableEntry['action']): number => tables.filter((table) => table.action === action).length;
  const { maxRisk, reasonCounts } = summarizePlan(ops);
  const approved = renameHints.filter((hint) => hint.approved).length;
  const planned = ops.filter(({ kind }) => kind !== 'unsupported');
  const statements = planned.map(({ note: _note, ...op }) => redactSecrets(opToSql(op)));
  const isExact = planned.length === ops.length && ops.every(({ sql }) => redactSecrets(sql) === sql);
  return {
    metadata: metadataOf(plan, ctx),
    summary: {
      tableCount: tables.length,
      actions: {
        create: count('create'),
        alter: count('alter'),
        rebuild: count('rebuild'),
        noop: count('noop'),
        destructiveBlocked: count('destructive-blocked'),
      },
      ...evaluatePolicy(ctx.environment, ops.length > 0 ? maxRisk : undefined),
      usesDependencyOrchestration:
        'RECREATES_DEPENDANT' in reasonCounts || tables.some((table) => table.blockingDependencies.length > 0),
      renameHintCount: renameHints.length,
      approvedRenameHintCount: approved,
      unapprovedRenameHintCount: renameHints.length - approved,
      maxRisk,
    },
    tables,
    objects: objectEntries(plan),
    reviewHints,
    estimatedExecution: { level: isExact ? 'exact' : planned.length > 0 ? 'approximate' : 'none', statements },
  };
}

export async function planReflect(input: ReflectInput, ctx: RunContext): Promise<PlanReflectData> {
  const plan = ctx.publish('plan.reflect', reflect(await planForTarget(input, ctx), ctx));
  if (input.out === undefined) return plan;
  writeFileAtomic(
    resolve(ctx.cwd, input.out),
    renderPlan(plan, input.format ?? (/\.(md|markdown)$/i.test(input.out) ? 'markdown' : 'json')),
  );
  ctx.ui.note(`Wrote ${input.out}`);
  return plan;
}
