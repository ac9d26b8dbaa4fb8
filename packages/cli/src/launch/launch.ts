import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { noStore } from '@sbtools/sdk/cache-store';
import { PACKAGE_ROOT } from '@sbtools/sdk/version';
import { codeCacheStore, loadBundle } from './code-cache.js';

/** The commands that are over in a moment. Others can run for long, on a PostgreSQL that is itself WebAssembly. */
const GATE_COMMANDS = ['check', 'studio-release-check', 'studio-release-gate', 'hook', 'baseline', 'studio-baseline'];
const LONG_RUNNING_FLAGS = ['--live', '--prove', '--watch'];

/** Runs one command line and gives its exit code. */
export async function launch(argv: string[]): Promise<number> {
  const has = (words: string[]): boolean => argv.some((word) => words.includes(word));
  const isGate = has(GATE_COMMANDS) && !has(LONG_RUNNING_FLAGS);
  const store = has(['--no-cache']) ? noStore : codeCacheStore();
  const bundle = loadBundle<typeof import('../main.js')>(join(PACKAGE_ROOT, 'dist', 'main.cjs'), store);
  if (!isGate) return bundle.exports.main(argv);

  setWasmTiering(false);
  const exitCode = await bundle.exports.main(argv);
  // V8 has compiled only what was called, so only a run that had SQL to judge is worth keeping.
  if (!bundle.wasCached && (await bundle.exports.hasParsedSql())) {
    process.once('beforeExit', () => {
      setWasmTiering(true);
      bundle.saveCodeCache();
      process.exit();
    });
  }
  return exitCode;
}

/** Optimising the parser's WebAssembly takes longer than the whole gate, and the process would wait for it to end. */
function setWasmTiering(isOn: boolean): void {
  // An unknown flag prints a warning, so they are set only on the versions of V8 that are known to have them.
  if (Number.parseInt(process.versions.v8, 10) > 13) return;
  for (const flag of ['wasm-dynamic-tiering', 'wasm-tier-up']) setFlagsFromString(`--${isOn ? '' : 'no-'}${flag}`);
}
