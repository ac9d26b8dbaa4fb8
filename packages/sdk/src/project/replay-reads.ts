import { diskTree, kindOf, stampOf } from './file-tree.js';
import { digestOf, type ReadLog } from './read-log.js';

export type { ReadLog };

const PROBES: Record<string, ((path: string) => unknown) | undefined> = { ...diskTree, kindOf, stampOf };

/** Whether every question of a log still has the same answer. */
export async function areReadsUnchanged(log: ReadLog): Promise<boolean> {
  for (const [[probe, path, ...rest], digest] of log) {
    const answer =
      probe === 'git'
        ? (await import('./git.js')).gitBytes(
            String(path),
            rest[0] as string[],
            (rest[1] as string | null) ?? undefined,
          )
        : PROBES[probe]?.(String(path));
    if (digestOf(answer) !== digest) return false;
  }
  return true;
}
