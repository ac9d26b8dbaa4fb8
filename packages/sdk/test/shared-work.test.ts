import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { serve } from '../src/threads/serve.js';
import { SharedWork } from '../src/threads/shared-work.js';
import { spareResults, useSpareTime } from '../src/threads/spare-work.js';

const squaring = (log: number[], failsAt?: number) => ({
  name: 'square',
  async run(n: number) {
    await nextTurn();
    if (n === failsAt) throw new Error(`not ${n}`);
    log.push(n);
    return { square: n * n };
  },
});

/** Both sides take turns on this thread, over a real port. */
const threadWith = (job) => ({ isRunning: true, assign: (work) => void serve([job], work) });

async function takeAll(thread, job, inputs: number[], order = [...inputs.keys()]) {
  const work = new SharedWork(thread, job, inputs);
  const results = [];
  for (const index of order) results[index] = await work.take(index);
  return results;
}

const upTo = (count: number) => [...Array(count).keys()];
const squares = (inputs: number[]) => inputs.map((n) => ({ square: n * n }));

it('does each input once, in whatever order they are taken, and wherever the second thread gives up', async () => {
  const orders = fc.shuffledSubarray(upTo(20), { minLength: 20 });
  const property = fc.asyncProperty(orders, fc.nat(30), async (order, failsAt) => {
    const done = [];
    expect(await takeAll(threadWith(squaring(done, failsAt)), squaring(done), upTo(20), order)).toEqual(
      squares(upTo(20)),
    );
    expect(done.sort((left, right) => left - right)).toEqual(upTo(20));
  });
  await fc.assert(property, { seed: 4, numRuns: 60 });
});

it('shares the inputs out', async () => {
  const [here, there] = [[], []];
  await takeAll(threadWith(squaring(there)), squaring(here), upTo(20));
  expect(Math.min(here.length, there.length)).toBeGreaterThan(0);
});

it('needs nothing of a thread that never starts', async () => {
  expect(await takeAll({ isRunning: false, assign() {} }, squaring([]), upTo(5))).toEqual(squares(upTo(5)));
});

it('throws what the job throws', async () => {
  await expect(takeAll(threadWith(squaring([], 3)), squaring([], 3), upTo(9))).rejects.toThrow('not 3');
});

it('drops spare work once there is real work', async () => {
  const spare = [];
  useSpareTime(threadWith(squaring(spare)), 'square', upTo(1000));
  while (spare.length < 3) await nextTurn();
  await takeAll(threadWith(squaring([])), squaring([]), upTo(20));
  expect(spare.length).toBeLessThan(6);
});

it('gives what came of spare work once, and only for its own job', async () => {
  const spare = [];
  const job = squaring(spare);
  useSpareTime(threadWith(job), 'square', upTo(1000));
  while (spare.length < 4) await nextTurn();
  expect(spareResults({ ...job, name: 'other' })).toEqual([]);
  expect(spareResults(job).slice(0, 3)).toEqual(squares(upTo(3)));
  expect(spareResults(job)).toEqual([]);
});
