// Loading the tools takes longer than the two commonest answers do, so nothing here imports them until it must.
import type { RunWatcher } from '../main.js';

/** Runs one command line and gives its exit code. */
export async function launch(argv: string[]): Promise<number> {
  if (argv.length === 0 || (argv.length === 1 && ['--help', '-h'].includes(argv[0] ?? ''))) {
    const overview = (await import('./stored-overview.js')).storedOverview();
    if (overview !== undefined) return answer(overview, 0);
  }
  if (argv.includes('studio-release-check') && argv.includes('--json')) {
    const verdict = (await import('./stored-verdict.js')).lookUpVerdict(argv);
    return verdict?.stored ? answer(verdict.stored.text, verdict.stored.exitCode) : runInFull(argv, verdict?.watcher);
  }
  return runInFull(argv);
}

function answer(text: string, exitCode: number): number {
  process.stdout.write(text);
  return exitCode;
}

async function runInFull(argv: string[], watcher?: RunWatcher): Promise<number> {
  const [{ main }, { setFlagsFromString }] = await Promise.all([import('../main.js'), import('node:v8')]);
  // Node 20 spends a third of a short run on optimising code that is about to finish. Later ones lack this flag.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=2000000');
  return main(argv, watcher);
}
