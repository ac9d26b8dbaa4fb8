// V8 compiles a function when it is first called, so the gate is run before its bytecode is saved: on the example, on
// `warm-up.sql` and on the SQL of the rule pages.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundlePathOf, loadCompiled, shippedBytecodePath } from '../packages/cli/src/launch/compiled.ts';
import { WORTH_A_THREAD } from '../packages/sdk/src/threads/job.ts';
import { ROOT } from './steps.mjs';

function load(name) {
  const bundle = bundlePathOf(name);
  // V8 would take an earlier build's bytecode for any source of the same length.
  rmSync(shippedBytecodePath(bundle), { force: true });
  const { exports, script } = loadCompiled(bundle);
  return { ...exports, save: () => writeFileSync(shippedBytecodePath(bundle), script.createCachedData()) };
}

const [command, jobs] = [load('main'), load('thread-jobs')];
const project = mkdtempSync(join(tmpdir(), 'sbt-build-'));
const migrations = join(project, 'supabase/migrations');
const gate = (...flags) => command.main(['studio-release-check', '--cwd', project, ...flags]);
cpSync(join(ROOT, 'examples/helpdesk/supabase'), join(project, 'supabase'), { recursive: true });
await gate('--json');
cpSync(join(ROOT, 'examples/helpdesk/bad-change'), migrations, { recursive: true });
await gate();

cpSync(join(ROOT, 'scripts/warm-up.sql'), join(migrations, '29980101000000_warm_up.sql'));
const pages = join(ROOT, 'docs/rules');
for (const [index, page] of readdirSync(pages).entries()) {
  const blocks = [...readFileSync(join(pages, page), 'utf8').matchAll(/```sql\n(.*?)```/gs)].map(([, sql]) => sql);
  writeFileSync(join(migrations, `${29990101000000 + index}_page.sql`), blocks.join('\n'));
}
await gate('--json');

// Once more, with every input of every job left to the second thread's bundle.
writeFileSync(join(migrations, '19990101000000_long.sql'), `-- ${'.'.repeat(WORTH_A_THREAD)}`);
rmSync(join(project, '.sbt'), { recursive: true });
command.offerSecondThread({
  isRunning: true,
  assign(assignment) {
    assignment.taken[0] = assignment.inputs.length;
    jobs.serveAssignment({ ...assignment, taken: new Int32Array(1) });
  },
});
await gate('--json');

rmSync(project, { recursive: true });
command.save();
jobs.save();
