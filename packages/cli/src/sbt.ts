#!/usr/bin/env node
import { launch } from './launch/launch.js';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early. That must neither crash sbt nor change its verdict.
  if (error.code !== 'EPIPE') throw error;
});

// Were the process to run out of work before it has an answer, that must not read as a pass.
process.exitCode = 2;
// Not process.exit: output may still be draining, and the studio's server lives on.
launch(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
});
