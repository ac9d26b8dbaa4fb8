import type { PlannedStep } from '../migration.js';
import { transactionAction } from '../segments.js';
import { reachOfSteps } from '../tracking/reach.js';
import { deallocatesAll, type FileRun, type Wrapping } from './file-run.js';
import type { StepRun } from './journal.js';
import { keepAround } from './keep.js';
import { dropInvalidNamesake } from './lone-statements.js';
import { isPlain } from './plain-steps.js';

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

/** How many steps are sent before the first of them is answered. After a failure, the server refuses the rest. */
const MAX_AHEAD = 32;

/** The plain steps from `start` on. A DEALLOCATE ends them, since it can take away a query that would be sent behind it. */
function plainFrom({ run }: FileRun, steps: readonly PlannedStep[], start: number): PlannedStep[] {
  const next = steps.slice(start, start + MAX_AHEAD);
  const end = next.findIndex((step) => !isPlain(run, step) || deallocatesAll(step));
  return end < 0 ? next : next.slice(0, end);
}

export function runTransaction(file: FileRun, steps: readonly PlannedStep[]): Promise<void> {
  const { run, journal } = file;
  const last = steps.at(-1);
  const closer = last && isPlain(run, last) && !deallocatesAll(last) ? last : undefined;

  async function work(isOpen: boolean): Promise<void> {
    let observeSql: string | undefined;
    let observed: unknown[] | undefined;
    function wrapping(step: PlannedStep): Wrapping {
      const before = isOpen || step !== steps[0] ? '' : 'begin;';
      if (step !== closer) return [before, ''];
      observeSql = run.tracker?.observeSql(reachOfSteps(steps));
      return [before, `\n;${journal.takeOverSql};${observeSql ?? ''}`];
    }

    let next = 0;
    for (const [index, step] of steps.entries()) {
      if (index < next) continue;
      if (!isPlain(run, step)) {
        await file.timed(step, (stepRun) => runStep(file, step, stepRun));
        continue;
      }
      // A step may follow unanswered ones only in a transaction that is known to be open, where a failure stops it.
      const ahead = isOpen || index > 0 ? plainFrom(file, steps, index) : [];
      const group = ahead.length > 0 ? ahead : [step];
      next = index + group.length;
      const result = await file.executeAll(group, wrapping);
      if (observeSql) observed = result?.rows();
    }
    await (closer ? journal.commitTakenOver(file.attempted, undefined, observed) : journal.commit(file.attempted));
  }
  return file.transaction(work, { opensItself: isPlain(run, steps[0]) });
}
