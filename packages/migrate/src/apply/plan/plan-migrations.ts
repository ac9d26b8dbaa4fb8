import type { Adapter } from '@sbtools/postgres';
import { hashValue } from '@sbtools/sdk';
import { editedSinceCli } from '../history/cli-edits.js';
import { checkOtherRunners } from '../history/other-runners.js';
import { duplicateVersions, historyProblems, resumeProblems } from '../history/problems.js';
import { isOps } from '../inputs.js';
import type { PlannedMigration } from '../migration.js';
import type { Migrations, PlanOptions } from '../options.js';
import type { Problem } from '../problem.js';
import { RiskAssessor } from './assess-risk.js';
import { emptiedSchemaProblem } from './emptied-schema.js';
import { type FoldedStep, foldPending } from './fold-pending.js';
import { historyWarnings } from './history-warnings.js';
import { publicationWarnings } from './kept-copies.js';
import { budgetOf, budgetProblems, policyProblems } from './limits.js';
import { type PendingState, readPendingState } from './pending.js';
import { type ProbeResult, preflightProblems, runProbes } from './preflight.js';
import { guardOf } from './step-guard.js';
import { strayNameProblems } from './tenant-bounds.js';

export interface MigrationPlan extends Omit<PendingState, 'pending'> {
  /** What is pending, in order. */
  migrations: PlannedMigration[];
  /** Changes whenever what is pending does. */
  planHash: string;
  budget: number;
  maxRisk: number;
  probes: ProbeResult[];
  /** Why `applyMigrations` would not start, in the order of its checks. */
  refusals: Problem[];
  warnings: string[];
  /** The project's runner has yet to be told of files that are applied. */
  isRunnerBehind?: boolean;
  /** For a tenant of a fleet: a pending step changes something outside its schema. */
  changesShared?: boolean;
}

/** A new tenant replays its whole history, and nobody uses the tables that this makes and drops on the way. */
function ignoreOwnRows(steps: readonly FoldedStep[]): void {
  for (const { contents } of steps.flatMap(({ facts }) => facts.hazards)) {
    if (contents && !contents.line.original) contents.mayBeFilled = false;
  }
}

/** Works out what applying would do, and whether it would be allowed. It writes nothing. */
export async function planMigrations(
  adapter: Adapter,
  input: Migrations,
  options: PlanOptions = {},
): Promise<MigrationPlan> {
  const state = await readPendingState(adapter, input, options);
  const { settings, history, graph, entries } = state;
  const migrations = state.pending.map(({ migration }) => migration);
  const { steps, warnings } = await foldPending(state, options.tenant?.schema);
  const hasTables = graph.tables.some(({ schema }) => schema === history.path.schema);
  if (!hasTables && entries.every(({ applied }) => !applied)) ignoreOwnRows(steps);
  const assessor = new RiskAssessor(adapter, graph, options);
  // A schema named auth or storage is the platform's only where the platform is.
  const isEmpty =
    assessor.isNew && (graph.tables.length === 0 || graph.functions.some(({ id }) => id === 'auth.uid()'));
  for (const folded of steps) {
    await assessor.assess(folded);
    if (!isEmpty) folded.step.guard = guardOf(folded);
  }

  const budget = budgetOf(options);
  const maxRisk = steps.reduce((worst, { step }) => Math.max(worst, step.level), 0);
  const probes = options.preflight === false ? [] : await runProbes(adapter, steps);
  const others = isOps(input) ? undefined : await checkOtherRunners(adapter, entries, options);
  warnings.push(...(others?.warnings ?? []));
  const emptied = isOps(input) ? undefined : await emptiedSchemaProblem(adapter, state, options);
  // A pending file may be what makes the tables again.
  if (emptied && migrations.length > 0) warnings.push(`${emptied.message}. ${emptied.hint}`);
  const refusals = [
    ...historyProblems(entries, options),
    ...(others?.refusals ?? []),
    ...migrations.flatMap((migration) => resumeProblems(migration, options)),
    ...(emptied && migrations.length === 0 ? [emptied] : []),
    ...strayNameProblems(steps),
    ...budgetProblems(steps, budget),
    ...policyProblems(migrations.length > 0 ? maxRisk : undefined, options),
    ...assessor.problems,
    ...preflightProblems(probes),
  ];
  if (!options.tenant) warnings.push(...historyWarnings(history, graph, migrations.length > 0));
  if (options.allowDuplicateVersions) warnings.push(...duplicateVersions(entries).map(({ message }) => message));
  for (const { file, applied } of await editedSinceCli(adapter, entries)) {
    warnings.push(
      `${file?.path} differs from the SQL that ${applied?.runnerRecord?.title ?? 'the Supabase CLI'} recorded for it`,
    );
  }
  warnings.push(...(await publicationWarnings(adapter, migrations)));
  const planHash = hashValue(migrations.map(({ id, checksum }) => [id, checksum]));
  return {
    settings,
    history,
    graph,
    entries,
    migrations,
    planHash,
    budget,
    maxRisk,
    probes,
    refusals,
    warnings,
    isRunnerBehind: others?.isBehind,
    changesShared: steps.some(({ facts }) => facts.changesShared),
  };
}
