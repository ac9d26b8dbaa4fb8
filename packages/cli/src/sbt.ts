#!/usr/bin/env node
import { launch } from './launch/launch.js';

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early. That must neither crash sbt nor change its verdict.
  if (error.code !== 'EPIPE') throw error;
});

// Not process.exit: output may still be draining, and the studio's server lives on.
launch(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
});
