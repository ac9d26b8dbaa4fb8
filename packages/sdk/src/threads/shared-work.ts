import { AssignedWork } from './assigned-work.js';
import type { Job, SecondThread } from './job.js';
import { endSpareTime } from './spare-work.js';

/** One job on many inputs, which both threads take in order. Whatever the second fails to deliver is done here. */
export class SharedWork<Input, Result> {
  private readonly assigned: AssignedWork;
  private readonly doneHere = new Map<number, Result>();

  constructor(
    thread: SecondThread,
    private readonly job: Job<Input, Result>,
    private readonly inputs: readonly Input[],
  ) {
    endSpareTime();
    this.assigned = new AssignedWork(thread, job.name, inputs);
  }

  /** Gives each result once. While the second thread is busy with it, this one works ahead. */
  async take(index: number): Promise<Result> {
    const { assigned, doneHere } = this;
    while (!doneHere.has(index)) {
      const delivered = assigned.collect();
      const json = delivered.get(index);
      if (json !== undefined) {
        delivered.delete(index);
        return JSON.parse(json);
      }
      const next = assigned.claim() ?? (assigned.isClosed ? index : undefined);
      if (next === undefined) await assigned.nextEvent();
      else doneHere.set(next, await this.job.run(this.inputs[next] as Input));
    }
    const result = doneHere.get(index) as Result;
    doneHere.delete(index);
    return result;
  }
}
