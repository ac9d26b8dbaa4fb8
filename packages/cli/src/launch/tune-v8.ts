import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

// V8 is tuned for programs that run for long, and the gate is about to finish. Flags come and go, and an unknown one
// prints a warning, so these are set only on Node 20.
const isKnownV8 = process.versions.v8.startsWith('11.3.');

function setFlags(...flags: string[]): void {
  for (const flag of flags) setFlagsFromString(flag);
}

/** V8 sets the heap's next limit after a full collection. One now, while it is small, spares those of a usual run. */
export function raiseHeapLimit(): void {
  if (!isKnownV8) return;
  setFlags('--expose-gc', '--heap-growing-percent=2500');
  runInNewContext('gc')();
  setFlags('--no-expose-gc', '--heap-growing-percent=0');
}

/** Call it after loading the bundle: V8 refuses bytecode that was made under other flags. */
export function tuneV8(): void {
  if (!isKnownV8) return;
  // Optimise less.
  setFlags('--interrupt-budget=300000', '--no-turbo-inlining', '--wasm-tiering-budget=1000000000');
  // Touching new memory costs more than collecting the old again.
  setFlags('--semi-space-growth-factor=1', '--no-incremental-marking');
}
