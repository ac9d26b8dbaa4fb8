// Builds dist/: the command, the three libraries with their types, the dashboard and the JSON Schemas.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, sourceHash, unlessDone } from './steps.mjs';

const bin = (name) => join(ROOT, 'node_modules', '.bin', name);

if (!existsSync(bin('tsup'))) {
  console.error('The dependencies are not installed. Run: npm run setup');
  process.exit(1);
}

unlessDone('dist/.built', sourceHash(), () => {
  console.error('Building sbt…');
  run(bin('tsup'), ['--silent']);
  run(process.execPath, ['scripts/build-command.mjs']);
  run(bin('vite'), ['build', '--config', 'packages/studio/vite.config.ts', '--logLevel', 'warn']);
  run(process.execPath, ['scripts/write-json-schemas.mjs']);
});
