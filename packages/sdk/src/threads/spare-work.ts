import { MessageChannel } from 'node:worker_threads';
import type { SecondThread } from './job.js';

let stop: (() => void) | undefined;

/** Gives the second thread a job whose results stay there, to do until it is given another. */
export function useSpareTime(thread: SecondThread, job: string, inputs: readonly unknown[]): void {
  const taken = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  stop = () => Atomics.store(taken, 0, inputs.length);
  thread.assign({ job, inputs, taken, port: new MessageChannel().port2 });
}

export const endSpareTime = (): void => stop?.();
