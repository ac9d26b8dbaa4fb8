import type { Change, LockMode } from '@sbtools/sql/changes';
import { blocksWrites, type Effect, strongerLock } from '@sbtools/sql/effects';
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

const endsTransaction = (change: Change): boolean =>
  change.kind === 'transaction' && ['commit', 'rollback', 'prepare'].includes(change.action);

/** What an earlier file took or added, and still holds under a runner that runs all pending files in one transaction. */
export interface Uncommitted extends Pick<Transaction, 'locks' | 'labels'> {
  file: string;
}

/** More new files than this are seldom deployed at once. */
const MAX_PENDING_FILES = 5;

/** What the open transaction holds. A file is taken to be one transaction, as runners make it, until it says otherwise. */
export class Transaction {
  number = 0;
  /** By table id. */
  readonly locks = new Map<string, LockMode>();
  /** The enum labels added in it, by type id. */
  readonly labels = new Map<string, Set<string>>();
  private previous: FoldEvent | undefined;

  constructor(
    readonly wrapsFile: boolean,
    /** Newest first. */
    private earlier: readonly Uncommitted[] = [],
  ) {}

  /** Call it for each change, before asking anything. */
  enter(step: FoldEvent): void {
    const { change, outer, inTransactionBlock } = step;
    const before = this.previous;
    this.previous = step;
    if (!before) return;
    const wasEnded = endsTransaction(before.change);
    const standsAlone = !this.wrapsFile || needsOwnTransaction(change) || needsOwnTransaction(before.change);
    if (!wasEnded && (outer === before.outer || inTransactionBlock || !standsAlone)) return;
    this.number++;
    this.earlier = [];
    this.locks.clear();
    this.labels.clear();
  }

  lockFor({ table, lock }: Effect): LockMode {
    return strongerLock(lock, this.locks.get(table.id));
  }

  /** The newest earlier file whose lock would keep writers from a table. */
  earlierLock(tableId: string): { lock: LockMode; pendingWith: string } | undefined {
    for (const { file, locks } of this.earlier) {
      const lock = locks.get(tableId);
      if (lock && blocksWrites(lock)) return { lock, pendingWith: file };
    }
    return undefined;
  }

  get hasLabels(): boolean {
    return this.labels.size > 0 || this.earlier.some(({ labels }) => labels.size > 0);
  }

  /** The earlier file that added an enum label. */
  earlierLabel(typeId: string, label: string): string | undefined {
    return this.earlier.find(({ labels }) => labels.get(typeId)?.has(label))?.file;
  }

  /** What the next file inherits. */
  leftBy(file: string): Uncommitted[] {
    const last = this.previous?.change;
    if (last && endsTransaction(last)) return [];
    return [{ file, locks: this.locks, labels: this.labels }, ...this.earlier].slice(0, MAX_PENDING_FILES);
  }
}
