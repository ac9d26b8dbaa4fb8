// Runs the main job on a copy of examples/helpdesk, on the embedded Postgres.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './steps.mjs';

const EXAMPLE = join(ROOT, 'examples/helpdesk');
const cwd = mkdtempSync(join(tmpdir(), 'sbt-demo-'));
process.on('exit', () => rmSync(cwd, { recursive: true, force: true }));
// The demo must not find a database of yours.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^PG|DATABASE_URL|_DB_URL/.test(name)));

function step(title, args, expectedExit) {
  console.log(`\n━━ ${title}\n$ sbt ${args.join(' ')}\n`);
  const { status } = spawnSync(process.execPath, [join(ROOT, 'dist/sbt.cjs'), ...args], { cwd, env, stdio: 'inherit' });
  if (status === expectedExit) return;
  console.error(`\nThat should have exited ${expectedExit}, and exited ${status}.`);
  process.exit(1);
}

cpSync(join(EXAMPLE, 'supabase'), join(cwd, 'supabase'), { recursive: true });
step('Adopt a multi-tenant helpdesk', ['studio-adopt', '--yes'], 0);
step('Its migrations pass the gate', ['studio-release-check'], 0);
cpSync(join(EXAMPLE, 'bad-change'), join(cwd, 'supabase/migrations'), { recursive: true });
step('A reporting feature is added, and the gate stops it', ['studio-release-check'], 1);
console.log('\nTry it on your own project: node dist/sbt.cjs studio-release-check --cwd <folder>');
