// Loading the tools takes longer than the two commonest answers do, so nothing here loads them until it must.
import { join } from 'node:path';
import { PACKAGE_ROOT } from '@sbtools/sdk/version';
import type { RunWatcher } from '../main.js';
import { loadCompiled } from './compiled.js';
import { storedOverview } from './stored-overview.js';

/** Runs one command line and gives its exit code. */
export async function launch(argv: string[]): Promise<number> {
  if (argv.length === 0 || (argv.length === 1 && ['--help', '-h'].includes(argv[0] ?? ''))) {
    const overview = storedOverview();
    if (overview !== undefined) return answer(overview, 0);
  }
  if (argv.includes('studio-release-check') && argv.includes('--json')) {
    const verdict = (await import('./stored-verdict.js')).lookUpVerdict(argv);
    return verdict?.stored ? answer(verdict.stored.text, verdict.stored.exitCode) : runInFull(argv, verdict?.watcher);
  }
  return runInFull(argv);
}

function answer(text: string | Buffer, exitCode: number): number {
  process.stdout.write(text);
  return exitCode;
}

async function runInFull(argv: string[], watcher?: RunWatcher): Promise<number> {
  // Other commands can run for long, on a PostgreSQL that is itself WebAssembly.
  const isGate = argv.includes('studio-release-check') ? !argv.includes('--live') : argv[0] === 'hook';
  const tuning = isGate ? await import('./tune-v8.js') : undefined;
  tuning?.raiseHeapLimit();
  const { main } = loadCompiled<typeof import('../main.js')>(
    join(PACKAGE_ROOT, 'dist', 'main.cjs'),
    tuning?.tuneV8,
  ).exports;
  // Once nothing is left to do, there is no need to take the heap apart.
  if (isGate) process.once('beforeExit', () => process.exit());
  return main(argv, watcher);
}
