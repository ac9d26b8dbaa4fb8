import { setFlagsFromString } from 'node:v8';

/** V8 is tuned for programs that run for long. */
const FLAGS = [
  // Optimise less: the code is about to finish.
  '--interrupt-budget=300000',
  '--no-turbo-inlining',
  '--wasm-tiering-budget=1000000000',
  // Touching new memory costs more than collecting the old again.
  '--semi-space-growth-factor=1',
  '--no-incremental-marking',
];

/** Call it after loading the bundle: V8 refuses bytecode that was made under other flags. */
export function tuneV8(): void {
  // Flags come and go, and an unknown one prints a warning. These are Node 20's.
  if (process.versions.v8.startsWith('11.3.')) for (const flag of FLAGS) setFlagsFromString(flag);
}
