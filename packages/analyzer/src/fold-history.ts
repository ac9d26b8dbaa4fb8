import type { History, HistoryFile } from '@sbtools/runners';
import type { FoldMemory, FoldObserver, FoldResult } from '@sbtools/sql/fold';
import {
  type Bindings,
  dynamicSqlParser,
  FileReplayer,
  FoldState,
  idsChangedSince,
  initialState,
  listBindings,
  offerRoutines,
  Recording,
  restoreBindings,
  resultOf,
} from '@sbtools/sql/fold';
import { Checkpoints, type Point } from './checkpoints.js';
import { FileReader } from './file-reader.js';

/** An observer that can be given what it knew at a checkpoint, in place of the files before it. */
export interface HistoryObserver<Memory> extends FoldObserver<HistoryFile> {
  readonly name: string;
  /** All that it carries from one file into the next, with no functions. It may depend on the config. */
  memory: Memory;
}

interface SavedFold {
  memory: FoldMemory;
  bindings: Bindings;
}

type Start = Point & { state: SavedFold };

export interface HistoryResult extends FoldResult {
  /** Whenever a fold gives the same `key`, each object of its graph is the same, but for those that either names. */
  checkpoint: { key: string; changedIds: ReadonlySet<string> };
}

interface Folded {
  /** How many migrations came before those that were recorded. */
  skipped: number;
  recording: Recording<HistoryFile>;
  result: HistoryResult;
}

/** Several tools of one command look at the same history, which is folded for the first and replayed for each. */
class HistoryFold {
  private readonly checkpoints: Checkpoints;
  private readonly stored: Start | undefined;
  private readonly next: Point;
  private readonly isFirstRun: boolean;
  private whole?: Promise<Folded>;
  private resumed?: Promise<Folded>;

  constructor(private readonly history: History) {
    this.checkpoints = new Checkpoints(history);
    this.stored = this.checkpoints.find<SavedFold>('fold');
    this.isFirstRun = !this.checkpoints.has('fold');
    this.next = this.checkpoints.next(this.stored);
  }

  async show<Memory>(observer: HistoryObserver<Memory>): Promise<HistoryResult> {
    const { checkpoints, next } = this;
    const saved = checkpoints.find<Memory>(observer.name);
    const { skipped, recording, result } = await this.foldedFor(saved);
    if (saved && skipped > 0) observer.memory = saved.state;
    let count = skipped;
    recording.replay({
      onChange: observer.onChange?.bind(observer),
      onApplied: observer.onApplied?.bind(observer),
      onFileEnd(...args) {
        observer.onFileEnd?.(...args);
        if (++count === next.count && saved?.key !== next.key) checkpoints.save(observer.name, next, observer.memory);
      },
    });
    return result;
  }

  private foldedFor(observed: Point | undefined): Promise<Folded> {
    if (this.whole || !this.stored || observed?.key !== this.stored.key) {
      this.whole ??= this.fold();
      return this.whole;
    }
    this.resumed ??= this.fold(this.stored);
    return this.resumed;
  }

  private async fold(start?: Start): Promise<Folded> {
    const { history, next } = this;
    const { project, roles, migrations } = history;
    const skipped = start?.count ?? 0;
    const state = start
      ? new FoldState(project.settings(), undefined, restored(start.state))
      : initialState(project.settings());
    const recording = new Recording<HistoryFile>(state);
    // The files after the checkpoint have caches of their own, so that a usual run never opens the large ones.
    const [older, newer] = [new FileReader(history, 'changes'), new FileReader(history, 'recent-changes')];
    const late = dynamicSqlParser(project, start ? 'recent-dynamic-sql' : 'dynamic-sql');
    await (start ? newer.expect(migrations.slice(skipped)) : older.expect(migrations.slice(0, next.count)));
    if (roles && !start) await new FileReplayer(state, await older.read(roles), late).fold();
    // The second thread runs out of files to parse while this one still has some to fold.
    const nearEnd = Math.floor(next.count * 0.9);
    let markAtCheckpoint = state.store.mark();
    for (const [index, migration] of migrations.entries()) {
      if (index < skipped) continue;
      const file = await (start || index >= next.count ? newer : older).read(migration);
      await new FileReplayer(state, file, late, recording).fold();
      if (!start && index + 1 === nearEnd) await offerRoutines(state, { withPolicies: false });
      if (index + 1 !== next.count) continue;
      markAtCheckpoint = state.store.mark();
      if (next.key !== this.stored?.key) await this.saveCheckpoint(state);
    }
    // The checkpoint stands in for the older files. They are stored once a run has had to go back before one.
    if (this.isFirstRun) older.setAside();
    else older.save();
    for (const cache of [newer, late]) cache.save();
    const checkpoint = { key: next.key, changedIds: idsChangedSince(state, markAtCheckpoint) };
    return { skipped, recording, result: Object.assign(resultOf(state), { checkpoint }) };
  }

  private async saveCheckpoint(state: FoldState): Promise<void> {
    await offerRoutines(state, { withPolicies: true });
    const { memory } = state;
    this.checkpoints.save('fold', this.next, { memory, bindings: listBindings(memory.contents) } satisfies SavedFold);
  }
}

function restored({ memory, bindings }: SavedFold): FoldMemory {
  restoreBindings(bindings);
  return memory;
}

/** Applies a history's changes in order, as PostgreSQL would. A broken history gives problems, not an exception. */
export function foldHistory<Memory>(history: History, observer: HistoryObserver<Memory>): Promise<HistoryResult> {
  return history.project.memo('history-fold', () => new HistoryFold(history)).show(observer);
}
