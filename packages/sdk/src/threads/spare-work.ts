import { AssignedWork } from './assigned-work.js';
import type { Job, SecondThread } from './job.js';

let current: { job: string; work: AssignedWork } | undefined;

/** Gives the second thread a job that nothing waits for, to do once it is free and until it is given another. */
export function useSpareTime(thread: SecondThread, job: string, inputs: readonly unknown[]): void {
  endSpareTime();
  current = { job, work: new AssignedWork(thread, job, inputs) };
}

export const endSpareTime = (): void => current?.work.stop();

/** What has come of the last spare work, if it was this job. It can be asked for once. */
export function spareResults<Result>({ name }: Job<never, Result>): Result[] {
  if (current?.job !== name) return [];
  const { work } = current;
  endSpareTime();
  current = undefined;
  return [...work.collect().values()].map((json) => JSON.parse(json));
}
