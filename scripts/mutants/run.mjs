// Weakens a Supabase project's policies and functions one edit at a time, lets the search say which edits open a way,
// and reports how many of those the gate finds.
//
//   node scripts/mutants/run.mjs SERVER_URL MIGRATIONS_FOLDER... [--count 40] [--seed 1] [--misses FOLDER] [--verdicts FILE]
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'tsup';
import { ROOT } from '../steps.mjs';

// The search and the analyzer are used from source, since the package exports neither.
const outDir = join(ROOT, 'node_modules/.cache/sbt-mutants');
await build({
  config: false,
  entry: [join(ROOT, 'scripts/mutants/measure.mjs')],
  tsconfig: join(ROOT, 'tsconfig.base.json'),
  noExternal: [/^@sbtools\//],
  format: 'esm',
  outExtension: () => ({ js: '.mjs' }),
  outDir,
  silent: true,
});
await import(pathToFileURL(join(outDir, 'measure.mjs')));
