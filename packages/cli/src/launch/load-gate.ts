import { compileParser } from './compile-parser.js';
import { loadMain, type Main } from './compiled.js';
import { hasSecondCore } from './cores.js';
import { earlyWorker } from './early-worker.js';
import { beginEagerCompilation, raiseHeapLimit, tuneFullCollections, tuneV8 } from './tune-v8.js';
import { startWorker } from './worker-thread.js';

/**
 * Loads sbt for a run of the gate. With much to parse, the second thread has started, and loads alongside.
 * With little, the second core compiles the parser.
 */
export async function loadGate(): Promise<Main> {
  // Were the process to run out of work before it has a verdict, that must not read as a pass.
  process.exitCode = 2;
  let worker = earlyWorker();
  const compilesAhead = !worker && hasSecondCore();
  const endEagerness = compilesAhead ? beginEagerCompilation() : undefined;
  const parser = endEagerness && compileParser();
  raiseHeapLimit();
  await endEagerness?.();
  // Under V8's usual flags, a thread starts from bytecode in half the time.
  let isTuned = worker === undefined;
  const loaded = loadMain(() => {
    if (!isTuned) return worker?.postMessage('loaded');
    tuneV8();
    tuneFullCollections();
  });
  if (parser) loaded.offerCompiledParser(parser);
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
    dismiss() {
      void worker?.terminate();
      worker = undefined;
    },
  });
  // Once nothing is left to do, there is no need to take the heap apart.
  process.once('beforeExit', () => process.exit());
  return loaded;
}
