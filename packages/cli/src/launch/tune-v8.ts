import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

// V8 is tuned for programs that run for long, and the gate is about to finish. Flags come and go, and an unknown one
// prints a warning, so each is set only where it has been tried: most on Node 20, and the parser's up to Node 24.
const isKnownV8 = process.versions.v8.startsWith('11.3.');
const hasWasmFlags = Number.parseInt(process.versions.v8, 10) <= 13;

function setFlags(...flags: string[]): void {
  for (const flag of flags) setFlagsFromString(flag);
}

let isLimitRaised = false;

/**
 * V8 sets the heap's next limit after a full collection. One now, while it is small, spares those of a usual run.
 * Buffers and the parser's memory count towards the limit, which comes to about 160 MB.
 */
export function raiseHeapLimit(): void {
  if (!isKnownV8 || isLimitRaised) return;
  isLimitRaised = true;
  setFlags('--expose-gc', '--heap-growing-percent=4500');
  runInNewContext('gc')();
  setFlags('--no-expose-gc', '--heap-growing-percent=0');
}

/**
 * Has V8 compile all of a WebAssembly module on one background thread, not each function as it is first called. Gives
 * how to restore the flags, which first lets V8 read them in a task of its own.
 */
export function beginEagerCompilation(): (() => Promise<void>) | undefined {
  if (!isKnownV8) return undefined;
  const flags = ['wasm-lazy-compilation', 'wasm-dynamic-tiering', 'wasm-tier-up'];
  setFlags(...flags.map((flag) => `--no-${flag}`), '--wasm-num-compilation-tasks=1');
  return async () => {
    await new Promise(setImmediate);
    setFlags(...flags.map((flag) => `--${flag}`), '--wasm-num-compilation-tasks=128');
  };
}

// Call the next three once the bundle is compiled: V8 refuses bytecode that was made under other flags. No flag here may
// change how code that exists is run. `--no-regexp-tier-up` does, and V8 then crashes.

/** Optimising the parser takes longer than the whole run, and the process would wait for it to end. */
export function tuneParser(): void {
  if (hasWasmFlags) setFlags('--no-wasm-dynamic-tiering', '--no-wasm-tier-up');
  if (isKnownV8) setFlags('--wasm-lazy-validation');
}

/** These bear only on work that has yet to begin, so another thread may be running. */
export function tuneV8(): void {
  tuneParser();
  if (!isKnownV8) return;
  setFlags('--interrupt-budget=600000', '--no-turbo-inlining', '--no-turbo-loop-peeling');
  // Touching new memory, or waking a thread, costs more than collecting a small space again.
  setFlags('--semi-space-growth-factor=1', '--no-parallel-scavenge', '--no-minor-gc-task');
}

/** Only while there is one thread, right after `raiseHeapLimit`, when no collection is under way. */
export function tuneFullCollections(): void {
  if (isKnownV8) setFlags('--no-incremental-marking', '--no-allocation-site-pretenuring');
}
