import type { PlannedStep } from '../migration.js';
import { transactionAction } from '../segments.js';
import type { FileRun } from './file-run.js';
import type { StepRun } from './journal.js';
import { keepAround, withOnlineCopies } from './keep.js';
import { guardLosses } from './loss-guard.js';
import { dropInvalidIndexOfSameName } from './non-transactional.js';

async function runStep(file: FileRun, step: PlannedStep, stepRun: StepRun): Promise<void> {
  const { adapter, invalidIndexes } = file.run;
  const action = transactionAction(step);
  // The file's own COMMIT is left to the journal, which first adds the ledger's rows to the transaction.
  if (action === 'commit') return;
  if (action === 'rollback') {
    await adapter.exec('rollback; begin');
    for (const undone of file.attempted) Object.assign(undone, { isUndone: true, artifacts: [] });
    return;
  }
  const [change] = step.changes;
  if (change?.kind === 'createIndex' && invalidIndexes.has(change.name ?? '')) {
    for (const name of await dropInvalidIndexOfSameName(adapter, change))
      file.note(`Dropped the invalid index ${name}`);
  }
  stepRun.artifacts = await guardLosses(file, step, (execute) => keepAround(file, step, execute));
}

export function runTransaction(file: FileRun, steps: readonly PlannedStep[]): Promise<void> {
  return withOnlineCopies(file, steps, (beforeCommit) =>
    file.transaction(async () => {
      if (steps[0]) await file.repeatLocalSettings(steps[0]);
      for (const step of steps) await file.timed(step, (stepRun) => runStep(file, step, stepRun));
      await beforeCommit();
      await file.journal.commit(file.attempted);
    }),
  );
}
