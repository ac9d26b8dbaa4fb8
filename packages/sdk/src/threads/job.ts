import type { MessagePort } from 'node:worker_threads';

/** Work that either thread can do. Its input is plain data, its result is plain JSON, and doing it twice does no harm. */
export interface Job<Input, Result> {
  name: string;
  run(input: Input): Promise<Result>;
}

/** What the second thread is sent. */
export interface Assignment {
  job: string;
  inputs: readonly unknown[];
  /** How many inputs the two threads have taken, in memory that they share. */
  taken: Int32Array;
  /** Takes a `Delivery` for each input that is done, and is closed when no more will come. */
  port: MessagePort;
}

export type Delivery = [index: number, json: string];

export interface SecondThread {
  readonly isRunning: boolean;
  /** Starts the thread if need be. */
  assign(assignment: Assignment): void;
  /** Lets it end now, which the process would otherwise wait for at its own end. */
  dismiss?(): void;
}

let offered: SecondThread | undefined;

/** Only the gate's command has one to offer. */
export function offerSecondThread(thread: SecondThread): void {
  offered = thread;
}

export const secondThread = (): SecondThread | undefined => offered;

/** A longer file is mostly data, which is not worth copying to another thread. */
export const isWorthSharing = (length: number): boolean => length <= 1_000_000;

/** With less SQL to parse, starting a thread costs more than it saves. */
export const WORTH_A_THREAD = 500_000;
