import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { PACKAGE_ROOT } from '@sbtools/sdk/version';
import { hasSecondCore } from './cores.js';

/** No deeper than the first thread's, so that this one accepts no statement which that one would refuse. */
const STACK_MB = 1;

/** Undefined with a single core, or where threads are not allowed. */
export function startWorker(): Worker | undefined {
  if (!hasSecondCore()) return undefined;
  // Most runs do not load it.
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  try {
    const worker = new Worker(join(PACKAGE_ROOT, 'dist', 'thread.cjs'), { resourceLimits: { stackSizeMb: STACK_MB } });
    // Its work falls back to the first thread.
    worker.on('error', () => {});
    worker.unref();
    return worker;
  } catch {
    return undefined;
  }
}
