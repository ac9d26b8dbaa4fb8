import type { Worker } from 'node:worker_threads';
import type { SourceFile } from '@sbtools/sdk/project/sources';
import { isWorthSharing, WORTH_A_THREAD } from '@sbtools/sdk/threads/job';
import { raiseHeapLimit } from './tune-v8.js';
import { startWorker } from './worker-thread.js';

let worker: Worker | undefined;
let length = 0;

/** For each file of a history that has no cache. The second thread starts with the one that makes it worthwhile. */
export function startIfWorthwhile({ bytes }: SourceFile): void {
  if (length >= WORTH_A_THREAD || !isWorthSharing(bytes.length)) return;
  length += bytes.length;
  if (length < WORTH_A_THREAD) return;
  raiseHeapLimit();
  worker = startWorker();
}

export const earlyWorker = (): Worker | undefined => worker;
