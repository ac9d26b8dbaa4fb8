import type { CacheStore } from '@sbtools/sdk/cache-store';
import { areReadsUnchanged, type ReadLog } from '@sbtools/sdk/replay-reads';

// Loading sbt takes longer than finding that nothing has changed. So a run's output is stored with all that it read,
// and is printed again while each of those reads gives the same answer. No input is listed by hand.

const KEPT_ANSWERS = 12;
/** A shell sets these afresh for each command. */
const VOLATILE = new Set(['_', 'OLDPWD', 'SHLVL']);

export interface Answer {
  exitCode: number;
  output: string | Buffer;
}

function keyOf(argv: string[]): string {
  const environment = Object.entries(process.env).filter(([name]) => !VOLATILE.has(name));
  return JSON.stringify([argv, process.cwd(), environment.sort(), process.stdout.isTTY, process.stdout.columns]);
}

export async function findAnswer(argv: string[], store: CacheStore): Promise<Answer | undefined> {
  const bytes = store.read('answer', keyOf(argv));
  if (!bytes) return undefined;
  const start = bytes.indexOf('\n') + 1;
  const { exitCode, reads }: { exitCode: number; reads: ReadLog } = JSON.parse(bytes.toString('utf8', 0, start));
  // A read that now fails is reported by the full run.
  return (await areReadsUnchanged(reads).catch(() => false)) ? { exitCode, output: bytes.subarray(start) } : undefined;
}

export function storeAnswer(argv: string[], store: CacheStore, { exitCode, output }: Answer, reads: ReadLog): void {
  const parts = [`${JSON.stringify({ exitCode, reads })}\n`, output].map((part) => Buffer.from(part));
  store.write('answer', parts, keyOf(argv), { keep: KEPT_ANSWERS });
}
