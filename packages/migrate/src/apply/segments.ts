import type { Change } from '@sbtools/sql/changes';
import type { MigrationStatement, PlannedStep } from './migration.js';

/** Steps that commit together, or one step that no single transaction can hold. */
export type Segment =
  { kind: 'transaction'; steps: PlannedStep[] } | { kind: 'alone' | 'backfill'; steps: [PlannedStep] };

export function refusesTransaction(change: Change | undefined): boolean {
  switch (change?.kind) {
    case 'createIndex':
    case 'drop':
      return Boolean(change.concurrently);
    case 'reindex':
      return Boolean(change.concurrently) || !['index', 'table'].includes(change.target);
    case 'alterTable':
      return change.action === 'detachPartition' && Boolean(change.concurrently);
    case 'vacuum':
      return !change.analyzeOnly;
    case 'cluster':
      return change.table === undefined;
    case 'configure':
      return change.scope === 'system';
    default:
      return change?.kind === 'other' && Boolean(change.noTransaction);
  }
}

export function transactionAction({ changes: [change] }: MigrationStatement): string | undefined {
  return change?.kind === 'transaction' ? change.action : undefined;
}

export const endsTransaction = (step: MigrationStatement): boolean =>
  ['commit', 'rollback'].includes(transactionAction(step) ?? '');

/** BEGIN and COMMIT only group the steps, so reports neither list nor count them. */
export const isTransactionControl = ({ sql }: { sql: string }): boolean =>
  /^(begin|start\s+transaction|commit|end)\b/i.test(sql);

export const isPrepare = ({ sql }: MigrationStatement): boolean => /^(de)?(prepare|allocate)\b/i.test(sql);

const isNonTransactional = (step: MigrationStatement): boolean =>
  step.backfill !== undefined || refusesTransaction(step.changes[0]);

/** SET LOCAL, LOCK and the like have no effect if they are committed alone, and a resume would lose them. */
function needsWhatFollows({ changes: [change], sql }: MigrationStatement): boolean {
  if (change?.kind === 'set') return Boolean(change.local);
  if (change?.kind === 'createTable') return Boolean(change.temporary);
  if (change?.kind === 'transaction') return change.action === 'savepoint';
  return change?.kind === 'lock' || /^(set\s+(constraints|transaction)|declare)\b/i.test(sql);
}

const isBoundary = (step: MigrationStatement): boolean =>
  isNonTransactional(step) || endsTransaction(step) || transactionAction(step) === 'begin';

/** For each position, that of the first step from there on which passes the test. */
function nextWhere(steps: readonly MigrationStatement[], test: (step: MigrationStatement) => boolean): number[] {
  const next = Array<number>(steps.length + 1).fill(steps.length);
  for (let position = steps.length - 1, step = steps[position]; step; step = steps[--position]) {
    next[position] = test(step) ? position : (next[position + 1] ?? steps.length);
  }
  return next;
}

/** A file is one transaction unless it says otherwise, or holds a step that cannot be in one. */
export function segmentsOf(steps: PlannedStep[], isStepwise: boolean): Segment[] {
  if (steps.length === 0 || !(isStepwise || steps.some(isBoundary))) return [{ kind: 'transaction', steps }];
  const [nextBoundary, nextEnd] = [nextWhere(steps, isBoundary), nextWhere(steps, endsTransaction)];

  function endOf(first: MigrationStatement, start: number): number {
    // What the author has put between BEGIN and COMMIT stays together, even if PostgreSQL then refuses it.
    if (transactionAction(first) === 'begin') return (nextEnd[start] ?? start) + 1;
    const boundary = nextBoundary[start] ?? start;
    // A COMMIT without a BEGIN is written for a runner that has opened the transaction.
    if (boundary < steps.length && boundary === nextEnd[start]) return boundary + 1;
    return needsWhatFollows(first) ? boundary : start + 1;
  }

  const segments: Segment[] = [];
  for (let start = 0, step = steps[0]; step; step = steps[start]) {
    const segment: Segment = isNonTransactional(step)
      ? { kind: step.backfill ? 'backfill' : 'alone', steps: [step] }
      : { kind: 'transaction', steps: steps.slice(start, endOf(step, start)) };
    segments.push(segment);
    start += segment.steps.length;
  }
  return segments;
}

const [UNSAFE_NEW_LABEL, IN_TRANSACTION_BLOCK, CANNOT_COMMIT_HERE] = ['55P04', '25001', '2D000'];

/**
 * Some requirements show only when a statement runs: a new enum label must be committed before it is used, and a procedure
 * that commits must run by itself. Gives the segments to try instead of a transaction that failed for such a reason.
 */
export function splitAfterFailure(
  steps: PlannedStep[],
  failed: MigrationStatement,
  sqlState: string | undefined,
): Segment[] | undefined {
  if (steps.some((step) => transactionAction(step) === 'begin')) return undefined;
  const at = failed.index - (steps[0]?.index ?? 0);
  const step = steps[at];
  const together = (some: PlannedStep[]): Segment[] => (some.length > 0 ? [{ kind: 'transaction', steps: some }] : []);
  if (sqlState === UNSAFE_NEW_LABEL) {
    const cut = steps.slice(0, at).findLastIndex(({ sql }) => /\badd\s+value\b/i.test(sql)) + 1;
    return cut > 0 ? [...together(steps.slice(0, cut)), ...together(steps.slice(cut))] : undefined;
  }
  if (!step || (sqlState !== IN_TRANSACTION_BLOCK && sqlState !== CANNOT_COMMIT_HERE)) return undefined;
  // In a block or a function such a statement fails wherever it runs, and the file should then fail as a whole.
  const isProcedural = /^(do|call)\b/i.test(step.sql);
  if (isProcedural !== (sqlState === CANNOT_COMMIT_HERE) || /^(select|set)\b/i.test(step.sql)) return undefined;
  return [...together(steps.slice(0, at)), { kind: 'alone', steps: [step] }, ...together(steps.slice(at + 1))];
}
