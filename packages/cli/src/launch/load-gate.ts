import type { Worker } from 'node:worker_threads';
import { loadMain, type Main } from './compiled.js';
import { raiseHeapLimit, tuneFullCollections, tuneV8 } from './tune-v8.js';
import { startWorker } from './worker-thread.js';

/** Loads sbt for a run of the gate. With much to parse, the second thread starts at once and loads alongside. */
export function loadGate(hasMuchToParse: boolean): Main {
  raiseHeapLimit();
  let worker: Worker | undefined = hasMuchToParse ? startWorker() : undefined;
  // Under V8's usual flags, a thread starts from bytecode in half the time.
  let isTuned = worker === undefined;
  const loaded = loadMain(() => {
    if (!isTuned) return;
    tuneV8();
    tuneFullCollections();
  });
  loaded.offerSecondThread({
    get isRunning() {
      return worker !== undefined;
    },
    assign(assignment) {
      if (!isTuned) tuneV8();
      isTuned = true;
      worker ??= startWorker();
      worker?.postMessage(assignment, [assignment.port]);
    },
  });
  // Once nothing is left to do, there is no need to take the heap apart.
  process.once('beforeExit', () => process.exit());
  return loaded;
}
