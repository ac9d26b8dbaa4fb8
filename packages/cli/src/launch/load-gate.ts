import { compileParser } from './compile-parser.js';
import { hasSecondCore } from './cores.js';
import { earlyWorker } from './early-worker.js';
import { loadMain, type Main } from './main-bundle.js';
import { beginEagerCompilation, raiseHeapLimit, tuneFullCollections, tuneV8, undoTuning } from './tune-v8.js';
import { startWorker } from './worker-thread.js';

/**
 * Loads sbt for a run of the gate. With much to parse, the second thread has started, and loads alongside.
 * With little, the second core compiles the parser. `isWhole` says that the command runs every check.
 */
export async function loadGate({ isWhole }: { isWhole: boolean }): Promise<Main> {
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
  const { exports: loaded, saveBytecode } = loadMain(() => {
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
  process.once('beforeExit', () => {
    // V8 has compiled only what was called, so only a run that had files to judge is worth keeping.
    if (saveBytecode && isWhole && loaded.isParserLoaded()) {
      undoTuning();
      saveBytecode();
    }
    // There is no need to take the heap apart.
    process.exit();
  });
  return loaded;
}
