import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { type Flag, FULL_COLLECTION_FLAGS, IS_NODE_20, IS_TRIED, PARSER_FLAGS, SCRIPT_FLAGS } from './v8-flags.js';

function set(flags: readonly Flag[]): void {
  for (const flag of flags) setFlagsFromString(typeof flag === 'string' ? `--${flag}` : `--${flag[0]}=${flag[1]}`);
}

function opposite(flag: Flag): Flag {
  if (typeof flag !== 'string') return [flag[0], flag[2], flag[1]];
  return flag.startsWith('no-') ? flag.slice('no-'.length) : `no-${flag}`;
}

const unset = (flags: readonly Flag[]): void => set(flags.map(opposite));

let isLimitRaised = false;

/**
 * V8 sets the heap's next limit after a full collection. One now, while it is small, spares those of a usual run.
 * Buffers and the parser's memory count towards the limit, which comes to about 160 MB.
 */
export function raiseHeapLimit(): void {
  if (!IS_TRIED || isLimitRaised) return;
  isLimitRaised = true;
  const flags: Flag[] = ['expose-gc', ['heap-growing-percent', 4500, 0]];
  set(flags);
  runInNewContext('gc')();
  unset(flags);
}

/**
 * Has V8 compile all of a WebAssembly module on one background thread, not each function as it is first called. Gives
 * how to restore the flags, which first lets V8 read them in a task of its own. On later Nodes it gains nothing.
 */
export function beginEagerCompilation(): (() => Promise<void>) | undefined {
  if (!IS_NODE_20) return undefined;
  const flags: Flag[] = [
    'no-wasm-lazy-compilation',
    'no-wasm-dynamic-tiering',
    'no-wasm-tier-up',
    ['wasm-num-compilation-tasks', 1, 128],
  ];
  set(flags);
  return async () => {
    await new Promise(setImmediate);
    unset(flags);
  };
}

// Call the next three once the bundles are compiled: V8 refuses bytecode that was made under other flags.

export const tuneParser = (): void => set(PARSER_FLAGS);

/** These bear only on work that has yet to begin, so another thread may be running. */
export const tuneV8 = (): void => set([...PARSER_FLAGS, ...SCRIPT_FLAGS]);

/** Only while there is one thread, right after `raiseHeapLimit`, when no collection is under way. */
export const tuneFullCollections = (): void => set(FULL_COLLECTION_FLAGS);

/** For the very end of a run. */
export const undoTuning = (): void => unset([...PARSER_FLAGS, ...SCRIPT_FLAGS, ...FULL_COLLECTION_FLAGS]);
