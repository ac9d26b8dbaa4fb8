// Loading the tools takes longer than the two commonest answers do, so nothing here loads them until it must.
import type { RunWatcher } from '../main.js';
import { storedOverview } from './stored-overview.js';

/** These are loaded as the gate is. Others can run for long, on a PostgreSQL that is itself WebAssembly. */
const GATE_COMMANDS = ['hook', 'studio-release-gate', 'studio-baseline', 'studio-lint', 'studio-sql-parse'];

/** Runs one command line and gives its exit code. */
export async function launch(argv: string[]): Promise<number> {
  if (argv.length === 0 || (argv.length === 1 && ['--help', '-h'].includes(argv[0] ?? ''))) {
    const overview = storedOverview();
    if (overview !== undefined) return answer(overview, 0);
  }
  if (argv.includes('studio-release-check') && argv.includes('--json')) {
    const verdict = await (await import('./stored-verdict.js')).lookUpVerdict(argv);
    return verdict?.stored ? answer(verdict.stored.text, verdict.stored.exitCode) : runInFull(argv, verdict?.watcher);
  }
  return runInFull(argv);
}

function answer(text: string | Buffer, exitCode: number): number {
  process.stdout.write(text);
  return exitCode;
}

async function runInFull(argv: string[], watcher?: RunWatcher): Promise<number> {
  const isGate =
    (argv.includes('studio-release-check') || GATE_COMMANDS.includes(argv[0] ?? '')) && !argv.includes('--live');
  const isWhole = argv.includes('studio-release-check') || argv.slice(0, 2).join(' ') === 'hook run';
  const { main } = isGate
    ? await (await import('./load-gate.js')).loadGate({ isWhole })
    : (await import('./main-bundle.js')).loadMain().exports;
  return main(argv, watcher);
}
