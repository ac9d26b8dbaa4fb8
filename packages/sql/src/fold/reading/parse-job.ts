import type { Job, SecondThread } from '@sbtools/sdk/threads/job';
import { type Lifted, liftBodies, restoreBodies } from './lifted-bodies.js';
import type { ParsedText, ParseInput } from './parse-file.js';

export const parseHere = async (input: ParseInput): Promise<ParsedText> =>
  (await import('./parse-file.js')).parseFile(input);

export const PARSE_FILE: Job<ParseInput, Lifted> = {
  name: 'parse-file',
  run: async (input) => liftBodies(await parseHere(input), input.sql),
};

/** A file is begun this many times its length before its turn, so that the fold need not wait for a long one. */
const HEAD_START = 4;

/** Has two threads parse the files, which come in the order that they are needed. Gives how to take each result. */
export async function shareParsing(
  thread: SecondThread,
  files: ReadonlyMap<string, ParseInput>,
): Promise<Map<string, () => Promise<ParsedText>>> {
  let offset = 0;
  const queue = [...files].map(([key, input]) => {
    offset += input.sql.length;
    return { key, input, due: offset - HEAD_START * input.sql.length };
  });
  queue.sort((left, right) => left.due - right.due);
  const { SharedWork } = await import('@sbtools/sdk/threads/shared-work');
  const work = new SharedWork(
    thread,
    PARSE_FILE,
    queue.map(({ input }) => input),
  );
  return new Map(
    queue.map(({ key, input }, index) => [key, async () => restoreBodies(await work.take(index), input.sql)]),
  );
}
