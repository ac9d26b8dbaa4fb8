// Where the gate's second thread starts.
import { parentPort } from 'node:worker_threads';
import type { Assignment } from '@sbtools/sdk/threads/job';
import { bundlePathOf, loadCompiled } from './launch/compiled.js';
import { tuneParser } from './launch/tune-v8.js';

const { prepare, serveAssignment } = loadCompiled<typeof import('./thread-jobs.js')>(
  bundlePathOf('thread-jobs'),
).exports;

// The first thread says 'loaded' once it has its bytecode. Both then do, so V8's flags may change.
parentPort?.on('message', (message: Assignment | 'loaded') => {
  if (message !== 'loaded') return serveAssignment(message);
  tuneParser();
  return prepare();
});
