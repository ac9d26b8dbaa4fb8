import { setFlagsFromString } from 'node:v8';

/** V8 is tuned for servers, and spends a third of a short run on optimising code that is about to finish. */
const FLAGS = ['--interrupt-budget=300000', '--no-turbo-inlining', '--wasm-tiering-budget=1000000000'];

/** Call it after loading the bundle: V8 refuses bytecode that was made under other flags. */
export function tuneV8(): void {
  // Flags come and go, and an unknown one prints a warning. These are Node 20's.
  if (process.versions.v8.startsWith('11.3.')) for (const flag of FLAGS) setFlagsFromString(flag);
}
