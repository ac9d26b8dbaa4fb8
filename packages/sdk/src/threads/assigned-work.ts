import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Delivery, SecondThread } from './job.js';

/** The first thread's end of an assignment. */
export class AssignedWork {
  private readonly taken = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly delivered = new Map<number, string>();
  private readonly port: MessagePort;
  private wake?: () => void;
  /** Nothing more will be delivered. */
  isClosed = false;

  constructor(
    thread: SecondThread,
    job: string,
    private readonly inputs: readonly unknown[],
  ) {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    port1.on('message', (delivery: Delivery) => {
      this.delivered.set(...delivery);
      this.wake?.();
    });
    port1.on('close', () => {
      this.isClosed = true;
      this.wake?.();
    });
    port1.unref();
    thread.assign({ job, inputs, taken: this.taken, port: port2 });
  }

  /** Takes the next input away from the second thread, and gives its index. */
  claim(): number | undefined {
    const index = Atomics.add(this.taken, 0, 1);
    return index < this.inputs.length ? index : undefined;
  }

  /** The second thread ends with the input that it is on. */
  stop(): void {
    Atomics.store(this.taken, 0, this.inputs.length);
  }

  /** The JSON of the results so far, by index. Events are not dispatched while this thread is busy. */
  collect(): Map<number, string> {
    // Node can crash when a port that has just closed is read.
    if (this.isClosed) return this.delivered;
    for (let got = receiveMessageOnPort(this.port); got; got = receiveMessageOnPort(this.port))
      this.delivered.set(...(got.message as Delivery));
    return this.delivered;
  }

  /** Waits for a delivery, or for the last to have come. */
  async nextEvent(): Promise<void> {
    this.port.ref();
    await new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    this.port.unref();
  }
}
