import { join } from 'node:path';
import { type CacheStore, noStore } from '@sbtools/sdk/cache-store';
import { PACKAGE_ROOT } from '@sbtools/sdk/version';
import { findAnswer, storeAnswer } from './stored-answer.js';
import { userCache } from './user-cache.js';

/** The commands that are over in a moment. Others can run for long, on a PostgreSQL that is itself WebAssembly. */
const GATE_COMMANDS = ['check', 'studio-release-check', 'studio-release-gate', 'hook', 'baseline', 'studio-baseline'];
const LONG_RUNNING_FLAGS = ['--live', '--prove', '--watch'];
/** Only a command line with one of these can have a stored answer. */
const REPEATABLE = ['check', 'studio-release-check', '--help', '-h'];

/** Runs one command line and gives its exit code. */
export async function launch(argv: string[]): Promise<number> {
  const has = (words: string[]): boolean => argv.some((word) => words.includes(word));
  const store = has(['--no-cache']) ? noStore : userCache();
  const stored = has(REPEATABLE) ? await findAnswer(argv, store) : undefined;
  if (!stored) return runInFull(argv, store, has(GATE_COMMANDS) && !has(LONG_RUNNING_FLAGS), has(REPEATABLE));
  process.stdout.write(stored.output);
  return stored.exitCode;
}

async function runInFull(argv: string[], store: CacheStore, isGate: boolean, mayRepeat: boolean): Promise<number> {
  const [{ loadBundle }, { setWasmTiering }] = await Promise.all([
    import('./code-cache.js'),
    import('./wasm-tiering.js'),
  ]);
  const bundle = loadBundle<typeof import('../main.js')>(join(PACKAGE_ROOT, 'dist', 'main.cjs'), store);
  if (isGate) setWasmTiering(false);
  const {
    exitCode,
    output = '',
    reads,
  } = mayRepeat ? await bundle.exports.loggedMain(argv) : { exitCode: await bundle.exports.main(argv) };
  if (reads) storeAnswer(argv, store, { exitCode, output }, reads);
  // V8 has compiled only what was called, so only a run that had SQL to check is worth keeping.
  if (isGate && !bundle.wasCached && (await bundle.exports.hasParsedSql())) {
    process.once('beforeExit', () => {
      setWasmTiering(true);
      bundle.saveCodeCache();
      process.exit();
    });
  }
  return exitCode;
}
