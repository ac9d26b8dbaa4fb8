import { deserialize, serialize } from 'node:v8';
import type { History } from '@sbtools/runners';
import { type CacheStore, hashContent } from '@sbtools/sdk';
import { type Bindings, type FoldMemory, listBindings, restoreBindings } from '@sbtools/sql/fold';
import { keyOf } from './inputs.js';

/** The newest files are those that people still edit, so a checkpoint is made before them. */
const FILES_AFTER_NEW = 2;
/** With more files than this after it, a checkpoint is worth moving on. */
const MAX_FILES_AFTER = 10;

export interface Checkpoint<Observed> {
  /** How many migrations it stands for. */
  count: number;
  key: string;
  memory: FoldMemory;
  observed: Observed;
}

/** The state of a fold and of its observers after the first migrations of a history, so that a run folds only the rest. */
export class Checkpoints<Observed> {
  /** The key at each index stands for that many migrations. */
  private readonly keys: string[];

  /** `context` is all that the fold and its observers depend on, other than the history. */
  constructor(
    private readonly store: CacheStore,
    { migrations, layout, roles }: History,
    context: unknown,
  ) {
    // V8's format keeps maps, sets and shared objects, but differs between its versions.
    this.keys = [keyOf([process.versions.v8, context, layout, roles?.path, roles?.hash])];
    for (const { path, hash } of migrations) this.keys.push(hashContent(`${this.keys.at(-1)}\0${path}\0${hash}`));
  }

  /** The latest stored one that stands for at most `limit` migrations. */
  find(limit: number = this.keys.length - 1): Checkpoint<Observed> | undefined {
    for (let count = limit; count > 0; count--) {
      const bytes = this.store.read('checkpoint', this.keys[count]);
      if (!bytes) continue;
      const end = 4 + bytes.readUInt32BE();
      const { memory, bindings }: { memory: FoldMemory; bindings: Bindings } = deserialize(bytes.subarray(4, end));
      restoreBindings(bindings);
      return { count, key: this.keys[count] ?? '', memory, observed: deserialize(bytes.subarray(end)) };
    }
    return undefined;
  }

  /** Where a run that starts after `found` migrations should leave a new checkpoint, if anywhere. */
  next(found: number, editedIndex?: number): number | undefined {
    const length = this.keys.length - 1;
    const wanted = editedIndex ?? length - FILES_AFTER_NEW;
    const isNearEnough = editedIndex === undefined && found > 0 && length - found <= MAX_FILES_AFTER;
    return isNearEnough || wanted <= found ? undefined : wanted;
  }

  /** Observers are shown a fold after it has ended, so their state is given to the function that this returns. */
  begin(count: number, memory: FoldMemory): (observed: Observed) => void {
    const fold = serialize({ memory, bindings: listBindings(memory.contents) });
    const length = Buffer.alloc(4);
    length.writeUInt32BE(fold.length);
    return (observed) =>
      this.store.write('checkpoint', [length, fold, serialize(observed)], this.keys[count], { keep: 3 });
  }
}
