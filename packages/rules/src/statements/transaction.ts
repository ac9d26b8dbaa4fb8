import type { Change, LockMode } from '@sbtools/sql/changes';
import { type Effect, strongerLock } from '@sbtools/sql/effects';
import type { FoldEvent } from '@sbtools/sql/fold';

/** Whether PostgreSQL refuses to run it inside a transaction. */
export function needsOwnTransaction(change: Change): boolean {
  if (change.kind === 'vacuum') return !change.analyzeOnly;
  if (change.kind === 'other') return change.noTransaction === true;
  if (change.kind === 'configure') return change.scope === 'system';
  if (change.kind === 'cluster') return change.table === undefined;
  if (change.kind === 'reindex' && change.target !== 'index' && change.target !== 'table') return true;
  return change.kind !== 'refresh' && 'concurrently' in change && change.concurrently === true;
}

/** What the open transaction holds. A file is taken to be one transaction, as runners make it, until it says otherwise. */
export class Transaction {
  number = 0;
  /** By table id. */
  readonly locks = new Map<string, LockMode>();
  /** The enum labels added in it, by type id. */
  readonly labels = new Map<string, Set<string>>();
  private previous: FoldEvent | undefined;

  constructor(readonly wrapsFile: boolean) {}

  /** Call it for each change, before asking anything. */
  enter(step: FoldEvent): void {
    const { change, outer, inTransactionBlock } = step;
    const before = this.previous;
    this.previous = step;
    if (!before) return;
    const wasEnded =
      before.change.kind === 'transaction' && ['commit', 'rollback', 'prepare'].includes(before.change.action);
    const standsAlone = !this.wrapsFile || needsOwnTransaction(change) || needsOwnTransaction(before.change);
    if (!wasEnded && (outer === before.outer || inTransactionBlock || !standsAlone)) return;
    this.number++;
    this.locks.clear();
    this.labels.clear();
  }

  lockFor({ table, lock }: Effect): LockMode {
    return strongerLock(lock, this.locks.get(table.id));
  }
}
