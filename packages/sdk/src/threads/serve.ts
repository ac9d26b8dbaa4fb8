import type { Assignment, Delivery, Job } from './job.js';

export type JobLoaders = Readonly<Record<string, () => Promise<Job<never, unknown>>>>;

/** The second thread's side of `SharedWork`. */
export async function serve(jobs: JobLoaders, { job: name, inputs, taken, port }: Assignment): Promise<void> {
  try {
    const job = await jobs[name]?.();
    while (job) {
      const index = Atomics.add(taken, 0, 1);
      if (index >= inputs.length) break;
      port.postMessage([index, JSON.stringify(await job.run(inputs[index] as never))] satisfies Delivery);
    }
  } catch {
    // The first thread does the input again, and reports the error if there still is one.
  } finally {
    port.close();
  }
}
