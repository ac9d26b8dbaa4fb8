import { formatLocation } from '@sbtools/sdk';
import { type FoldFile, type Step as FoldStep, foldFiles } from '@sbtools/sql/fold/index';
import type { PlannedMigration, PlannedStep } from '../migration.js';
import { Assessment, noFacts, type StepFacts } from './assessment.js';
import type { Standing } from './pending.js';

export interface FoldedStep {
  migration: PlannedMigration;
  step: PlannedStep;
  facts: StepFacts;
}

interface PendingFile extends FoldFile {
  foldedOf(statement: FoldStep['outer']): FoldedStep | undefined;
}

/** Plays the steps that are still to run on the target's schema. The warnings name those that will fail. */
export async function foldPending({
  settings,
  graph,
  pending,
}: Standing): Promise<{ steps: FoldedStep[]; warnings: string[] }> {
  const steps: FoldedStep[] = [];
  const warnings: string[] = [];
  const files = pending.map(({ file, parsed, stepOf, migration }): PendingFile => {
    const done = migration.progress?.stepsDone ?? 0;
    const folded = migration.steps.map((step) => ({ migration, step, facts: noFacts() }));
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
  const factsOf = ({ file, outer }: FoldStep<PendingFile>): StepFacts => file.foldedOf(outer)?.facts ?? noFacts();
  const { problems } = await foldFiles(
    files,
    { ...settings, postgresVersion: graph.postgresVersion ?? settings.postgresVersion },
    {
      base: graph,
      onChange: (step) => assessment.before(step, factsOf(step)),
      onApplied: (step, outcome) => assessment.after(step, outcome, factsOf(step)),
    },
  );
  const resumed = new Set(pending.filter(({ migration }) => migration.progress).map(({ file }) => file.path));
  for (const { file, line, message, certain } of problems) {
    if (certain && !resumed.has(file)) warnings.push(`${formatLocation({ file, line })} will fail: ${message}`);
  }
  return { steps, warnings };
}
