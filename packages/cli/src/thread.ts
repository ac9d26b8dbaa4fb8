// Where the gate's second thread starts.
import { parentPort } from 'node:worker_threads';
import { loadMain } from './launch/compiled.js';
import { raiseHeapLimit } from './launch/tune-v8.js';

// By the first message the other thread has loaded its bytecode, which a change of flags would have spoiled.
parentPort?.once('message', raiseHeapLimit).on('message', loadMain().serveAssignment);
