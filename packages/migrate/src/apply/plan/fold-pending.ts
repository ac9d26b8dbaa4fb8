import { formatLocation } from '@sbtools/sdk';
import { type FoldEvent, type FoldFile, foldFiles } from '@sbtools/sql/fold';
import type { PlannedMigration, PlannedStep } from '../migration.js';
import { Assessment, noFacts, type StepFacts } from './assessment.js';
import { transactionObstacle } from './batching.js';
import { buildsDestruction, buildsWrite } from './dynamic-sql.js';
import type { PendingState } from './pending.js';
import { noteSharedChange, noteStrayName } from './tenant-bounds.js';

export interface FoldedStep {
  migration: PlannedMigration;
  step: PlannedStep;
  facts: StepFacts;
}

interface PendingFile extends FoldFile {
  foldedOf(statement: FoldEvent['outer']): FoldedStep | undefined;
}

function addUnknownEffect({ code, codes, hazards, events }: StepFacts): void {
  codes.push('UNKNOWN_EFFECT');
  const destroys = buildsDestruction(code);
  if (destroys) hazards.push({ code: 'LOSES_DATA' });
  if (destroys || buildsWrite(code))
    events.push({ kind: 'irreversible', what: 'runs SQL that is only put together at run time' });
}

/** Makes a backfill an ordinary UPDATE where batches would change its result, and gives a warning that says so. */
function unbatchIfUnsafe({ migration: { path, steps, progress }, step, facts }: FoldedStep): string[] {
  const hasBegun = progress?.stepsDone === step.index && progress.inFlight?.cursor !== undefined;
  const obstacle = step.backfill && !hasBegun && (facts.batchingObstacle ?? transactionObstacle(steps, step.index));
  if (!obstacle) return [];
  Object.assign(step, { backfill: undefined, kind: 'update' });
  return [`${path}:${step.line} runs as one statement and not in batches, because ${obstacle}`];
}

/** Plays the steps that are still to run on the target's schema. The warnings name those that will fail. */
export async function foldPending(
  { settings, history, graph, pending }: PendingState,
  tenantSchema?: string,
): Promise<{ steps: FoldedStep[]; warnings: string[] }> {
  const steps: FoldedStep[] = [];
  const warnings: string[] = [];
  const files = pending.map(({ file, parsed, stepOf, migration }): PendingFile => {
    const done = migration.progress?.stepsDone ?? 0;
    const folded = migration.steps.map((step) => ({
      migration,
      step,
      facts: { ...noFacts(), isBackfill: step.backfill !== undefined },
    }));
    for (const each of folded.slice(done)) steps.push(each);
    const statements = parsed.statements.filter(
      (each) => (stepOf.get(each) ?? 0) >= done || each.changes[0]?.kind === 'set',
    );
    for (const change of statements.flatMap(({ changes }) => changes)) {
      if (change.kind === 'syntaxError') warnings.push(`${file.path}:${change.line} will fail: ${change.message}`);
    }
    return {
      ...parsed,
      statements,
      path: file.path,
      sql: file.sql,
      foldedOf: (statement) => folded[stepOf.get(statement) ?? -1],
    };
  });

  const assessment = new Assessment(graph);
  const factsOf = ({ file, outer }: FoldEvent<PendingFile>): StepFacts => file.foldedOf(outer)?.facts ?? noFacts();
  const { problems, opaqueBlocks } = await foldFiles(
    files,
    { ...settings, postgresVersion: graph.postgresVersion ?? settings.postgresVersion, searchPath: history.path.text },
    {
      base: graph,
      onChange(step) {
        assessment.before(step, factsOf(step));
        if (tenantSchema !== undefined) noteStrayName(tenantSchema, step, factsOf(step));
      },
      onApplied(step, outcome) {
        assessment.after(step, outcome, factsOf(step));
        if (tenantSchema !== undefined) noteSharedChange(tenantSchema, outcome, factsOf(step));
      },
    },
  );
  const byPath = new Map(files.map((file) => [file.path, file]));
  function factsAt(path: string, line: number): StepFacts | undefined {
    const file = byPath.get(path);
    const statement = file?.statements.findLast((each) => each.line <= line);
    return statement && file?.foldedOf(statement)?.facts;
  }
  for (const { file, line } of opaqueBlocks) {
    const facts = factsAt(file, line);
    if (facts) addUnknownEffect(facts);
  }
  const resumed = new Set(pending.filter(({ migration }) => migration.progress).map(({ file }) => file.path));
  for (const { file, line, message, certain } of problems) {
    if (certain && !resumed.has(file) && !factsAt(file, line)?.mayRunAnything)
      warnings.push(`${formatLocation({ file, line })} will fail: ${message}`);
  }
  warnings.push(...steps.flatMap(unbatchIfUnsafe));
  return { steps, warnings };
}
