import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Delivery, Job, SecondThread } from './job.js';
import { endSpareTime } from './spare-work.js';

/** One job on many inputs, which both threads take in order. Whatever the second fails to deliver is done here. */
export class SharedWork<Input, Result> {
  private readonly taken = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly ready = new Map<number, () => Result>();
  private readonly port: MessagePort;
  private isClosed = false;
  private wake?: () => void;

  constructor(
    thread: SecondThread,
    private readonly job: Job<Input, Result>,
    private readonly inputs: readonly Input[],
  ) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    port1.on('message', (delivery: Delivery) => this.receive(delivery));
    port1.on('close', () => {
      this.isClosed = true;
      this.wake?.();
    });
    port1.unref();
    endSpareTime();
    thread.assign({ job: job.name, inputs, taken: this.taken, port: port2 });
  }

  /** Gives each result once. While the second thread is busy with it, this one works ahead. */
  async take(index: number): Promise<Result> {
    for (this.collect(); !this.ready.has(index); this.collect()) {
      const next = Atomics.add(this.taken, 0, 1);
      if (next < this.inputs.length) await this.doHere(next);
      else if (this.isClosed) await this.doHere(index);
      else await this.nextEvent();
    }
    const result = this.ready.get(index)?.() as Result;
    this.ready.delete(index);
    return result;
  }

  private async doHere(index: number): Promise<void> {
    const result = await this.job.run(this.inputs[index] as Input);
    this.ready.set(index, () => result);
  }

  /** Events are not dispatched while this thread is busy. */
  private collect(): void {
    // Node can crash when a port that has just closed is read.
    if (this.isClosed) return;
    for (let got = receiveMessageOnPort(this.port); got; got = receiveMessageOnPort(this.port))
      this.receive(got.message);
  }

  private receive([index, json]: Delivery): void {
    this.ready.set(index, () => JSON.parse(json));
    this.wake?.();
  }

  private async nextEvent(): Promise<void> {
    this.port.ref();
    await new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    this.port.unref();
  }
}
