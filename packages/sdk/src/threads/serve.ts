import type { Assignment, Delivery, Job } from './job.js';

/** The second thread's end of an assignment. */
export async function serve(
  jobs: readonly Job<never, unknown>[],
  { job: name, inputs, taken, port }: Assignment,
): Promise<void> {
  try {
    const job = jobs.find((each) => each.name === name);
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
