import { hashContent } from '../hash.js';

/** A question to the disk or to git: the name of a probe, and its arguments. */
export type Question = [probe: string, ...args: unknown[]];

/** What one run asked, each with a digest of the answer, in order. */
export type ReadLog = [question: Question, digest: string][];

let current: Map<string, ReadLog[number]> | undefined;

export const digestOf = (answer: unknown): string =>
  answer instanceof Uint8Array ? hashContent(answer) : (JSON.stringify(answer) ?? '');

/** Passes an answer on, and notes it if a log is being kept. */
export function logged<Answer>(question: Question, answer: Answer): Answer {
  if (!current) return answer;
  const [key, digest] = [JSON.stringify(question), digestOf(answer)];
  // Something that changed during the run was seen in two states.
  if ((current.get(key)?.[1] ?? digest) !== digest) markUnlogged();
  current?.set(key, [question, digest]);
  return answer;
}

/** For code that depends on something which the log cannot hold. */
export function markUnlogged(): void {
  current = undefined;
}

/** Runs `work`, and gives all that it read of the project, unless that is not known in full. */
export async function withReadLog<Result>(work: () => Promise<Result>): Promise<{ result: Result; reads?: ReadLog }> {
  current = new Map();
  try {
    const result = await work();
    return { result, reads: current && [...current.values()] };
  } finally {
    current = undefined;
  }
}
