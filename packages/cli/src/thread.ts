// Where the gate's second thread starts.
import { parentPort } from 'node:worker_threads';
import { loadMain } from './launch/compiled.js';

parentPort?.on('message', loadMain().serveAssignment);
