import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { loadBundle } from './code-cache.js';

/** The commands that are over in a moment. Others can run for long, on a PostgreSQL that is itself WebAssembly. */
const GATE_COMMANDS = [
  'check',
  'studio-release-check',
  'studio-release-gate',
  'hook',
  'fix',
  'baseline',
  'studio-baseline',
];
const LONG_RUNNING_FLAGS = ['--live', '--prove', '--watch'];

/** Runs one command line and gives its exit code. */
export async function launch(argv: string[]): Promise<number> {
  const isGate =
    argv.some((word) => GATE_COMMANDS.includes(word)) && !argv.some((word) => LONG_RUNNING_FLAGS.includes(word));
  const bundle = loadBundle<typeof import('../main.js')>(join(__dirname, 'main.cjs'), {
    cache: !argv.includes('--no-cache'),
  });
  if (isGate) skipWasmOptimisation();
  const exitCode = await bundle.exports.main(argv);
  if (isGate) bundle.saveCodeCache();
  return exitCode;
}

/** Optimising the parser's WebAssembly takes longer than the whole gate, and the process would wait for it to end. */
function skipWasmOptimisation(): void {
  // An unknown flag prints a warning, so they are set only on the versions of V8 that are known to have them.
  if (Number.parseInt(process.versions.v8, 10) > 13) return;
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
}
