import type { PlannedStep } from '../migration.js';
import { transactionAction } from '../segments.js';
import { reachOfSteps } from '../tracking/reach.js';
import type { FileRun } from './file-run.js';
import type { StepRun } from './journal.js';
import { keepAround } from './keep.js';
import { dropInvalidNamesake } from './lone-statements.js';

async function runStep(file: FileRun, step: PlannedStep, stepRun: StepRun): Promise<void> {
  const { adapter, invalidIndexes } = file.run;
  const action = transactionAction(step);
  // The journal commits, once the ledger's rows are in the transaction too.
  if (action === 'commit') return;
  if (action === 'rollback') {
    await adapter.exec('rollback; begin');
    for (const undone of file.attempted) Object.assign(undone, { isUndone: true, artifacts: [] });
    return;
  }
  const [change] = step.changes;
  if (change?.kind === 'createIndex' && invalidIndexes.has(change.name ?? '')) {
    for (const name of await dropInvalidNamesake(adapter, change)) file.note(`Dropped the invalid index ${name}`);
  }
  stepRun.artifacts = await keepAround(file, step, async () => {
    await file.execute(step);
  });
}

/** It is known to be whole, so SQL that is sent behind it cannot end up inside it, and it needs nothing done around it. */
function canShareTrip({ run }: FileRun, step: PlannedStep | undefined): boolean {
  const kind = step?.changes[0]?.kind ?? 'opaque';
  const isWhole = step?.changes.every((change) => change.kind !== 'syntaxError') && kind !== 'opaque';
  const isPlain = kind !== 'transaction' && step?.copyData === undefined && step?.losses.length === 0;
  // A shadow tells the statements that it is sent by their text.
  return Boolean(isWhole && isPlain && run.tracker && run.invalidIndexes.size === 0);
}

export function runTransaction(file: FileRun, steps: readonly PlannedStep[]): Promise<void> {
  const { journal } = file;
  const [opener, closer] = [steps[0], steps.at(-1)].map((step) => (canShareTrip(file, step) ? step : undefined));
  async function work(): Promise<void> {
    let observed: unknown[] | undefined;
    async function runCloser(step: PlannedStep, before: string): Promise<void> {
      const observeSql = file.run.tracker?.observeSql(reachOfSteps(steps));
      const result = await file.execute(step, [before, `\n;${journal.takeOverSql};${observeSql ?? ''}`]);
      if (observeSql) observed = result.rows();
    }
    for (const step of steps) {
      const before = step === opener ? 'begin;' : '';
      await file.timed(step, (stepRun) => {
        if (step === closer) return runCloser(step, before);
        return before ? file.execute(step, [before, '']) : runStep(file, step, stepRun);
      });
    }
    await (closer ? journal.commitTakenOver(file.attempted, undefined, observed) : journal.commit(file.attempted));
  }
  return file.transaction(work, { opensItself: opener !== undefined });
}
