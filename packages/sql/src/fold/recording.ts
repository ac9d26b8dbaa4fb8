import type { Change, ParsedStatement } from '../changes/model/index.js';
import type { Frame } from './procedural/interpreter.js';
import type { FoldState } from './state/fold-state.js';
import { StoredCatalog } from './state/stored-catalog.js';
import type { FoldEvent, FoldFile, FoldObserver, OpaqueBlock, Outcome } from './steps.js';

/** A step, with the journal's marks around it. */
interface RecordedStep<File extends FoldFile> extends Omit<FoldEvent<File>, 'catalog' | 'text' | 'dynamic'> {
  frame: Frame;
  outcome: Outcome;
  before: number;
  after: number;
}

/** The steps of a fold, so that any number of observers can be shown them without folding again. */
export class Recording<File extends FoldFile> {
  private readonly events: (RecordedStep<File> | { ended: File; after: number })[] = [];

  constructor(private readonly state: FoldState) {}

  begin(
    change: Change,
    statement: ParsedStatement,
    outer: ParsedStatement,
    file: File,
    frame: Frame,
    assumed: string[],
  ): { after: number } {
    const { location, outcome, conditional, transaction, problems, store } = this.state;
    const step: RecordedStep<File> = {
      change,
      statement,
      outer,
      file,
      location,
      inTransactionBlock: transaction !== undefined,
      conditional,
      guarded: problems.handlers.length > 0,
      assumed,
      frame,
      outcome,
      before: store.mark(),
      after: store.mark(),
    };
    this.events.push(step);
    return step;
  }

  fileEnded(file: File): void {
    this.events.push({ ended: file, after: this.state.store.mark() });
  }

  replay(observer: FoldObserver<File>): void {
    const { memory, catalog: final } = this.state;
    const { store, advanceTo } = this.state.store.replay();
    const catalog = new StoredCatalog(store, memory.renames, final.session);
    const opaqueBlocks = new Map<string, OpaqueBlock[]>();
    for (const block of memory.opaqueBlocks.values())
      opaqueBlocks.set(block.file, [...(opaqueBlocks.get(block.file) ?? []), block]);
    for (const event of this.events) {
      if ('ended' in event) {
        advanceTo(event.after);
        observer.onFileEnd?.(event.ended, catalog, opaqueBlocks.get(event.ended.path) ?? []);
        continue;
      }
      const { change, statement, outer, file, location, inTransactionBlock, conditional, guarded, frame } = event;
      const text = (): string => frame.source().slice(statement.start, statement.end);
      const dynamic = frame.dynamic ?? false;
      const step = {
        change,
        statement,
        outer,
        file,
        location,
        catalog,
        text,
        inTransactionBlock,
        dynamic,
        conditional,
        guarded,
        assumed: event.assumed,
      };
      advanceTo(event.before);
      observer.onChange?.(step);
      advanceTo(event.after);
      observer.onApplied?.(step, event.outcome);
    }
  }
}
