import type { Adapter, ExecResult } from '@sbtools/postgres';
import type { Send } from '../tracking/prepared.js';

/**
 * Runs `work` in an open transaction, and has the server run `script` while `work` deals with its last answer. That
 * is the one that it gets through `send`. `isSent` is false if the script is still to run.
 */
export async function meanwhile<Result>(
  adapter: Adapter,
  script: string,
  work: (send: Send) => Promise<Result>,
): Promise<{ result: Result; isSent: boolean }> {
  let sent: Promise<ExecResult>[] = [];
  let settled: Promise<unknown> | undefined;
  const send: Send = (statement) => {
    sent = adapter.pipeline?.(() => [adapter.exec(statement), adapter.exec(script)]) ?? [];
    settled = Promise.allSettled(sent);
    return sent[0] ?? adapter.exec(statement);
  };
  try {
    const result = await work(send);
    return { result, isSent: (await sent[1]) !== undefined };
  } finally {
    await settled;
  }
}
