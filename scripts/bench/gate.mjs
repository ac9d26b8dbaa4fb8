import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../steps.mjs';
import { command, measure, report, sbt, scratch } from './measure.mjs';
import { history, MIGRATIONS, project } from './projects.mjs';

const gate = (cwd, before) => sbt(cwd, ['studio-release-check', '--json'], { exits: [0, 1], before });
const cold = (cwd) => gate(cwd, () => rmSync(join(cwd, '.sbt'), { recursive: true, force: true }));

const git = (cwd, ...args) =>
  execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com', ...args], {
    cwd,
    encoding: 'utf8',
  }).trim();

let added = 0;

/** A foreign key ties the table into the schema, so that the access analysis has to run again. */
function addFile(cwd, isTied = false) {
  const parent = isTied ? `, parent_id bigint references public.added_${added + 1}` : '';
  const sql = `create table public.added_${++added} (id bigint primary key, user_id uuid${parent});
alter table public.added_${added} enable row level security;
create policy own on public.added_${added} to authenticated using (user_id = (select auth.uid()));`;
  writeFileSync(join(cwd, MIGRATIONS, `${29990101000000 + added}_added.sql`), sql);
}

function commitAll(cwd) {
  git(cwd, 'init', '-q');
  git(cwd, 'add', MIGRATIONS);
  git(cwd, 'commit', '-q', '--allow-empty', '-m', 'migrations');
  return git(cwd, 'rev-parse', 'HEAD');
}

const withNewFile = (cwd, isTied) => gate(cwd, () => addFile(cwd, isTied));

function sinceLastCommit(cwd) {
  const before = () => {
    commitAll(cwd);
    addFile(cwd);
  };
  return sbt(cwd, ['studio-release-check', '--json', '--since', 'HEAD'], { exits: [0, 1], before });
}

function hookOnNewFile(cwd) {
  const before = () => {
    const pushed = commitAll(cwd);
    addFile(cwd);
    return `refs/heads/main ${commitAll(cwd)} refs/heads/main ${pushed}\n`;
  };
  return sbt(cwd, ['hook', 'run', 'origin'], { exits: [0, 1], before });
}

function copyOf(folder) {
  const cwd = scratch();
  cpSync(folder, join(cwd, MIGRATIONS), { recursive: true });
  return cwd;
}

export function benchGate({ folder, runs }) {
  const fresh = () => (folder ? copyOf(folder) : project(history(1)));
  const cwd = fresh();
  const files = readdirSync(join(cwd, MIGRATIONS), { recursive: true }).filter((name) => name.endsWith('.sql'));
  const paths = files.map((name) => join(MIGRATIONS, name));
  const squawkArgs = ['--reporter', 'json', ...paths];
  const subjects = {
    squawk: command(process.execPath, [join(ROOT, 'node_modules/squawk-cli/js/bin/squawk'), ...squawkArgs], {
      cwd,
      exits: [0, 1],
    }),
    'sbt, nothing changed, --json': gate(cwd),
    'sbt, nothing changed, terminal': sbt(fresh(), ['studio-release-check'], { exits: [0, 1] }),
    'sbt, one new file': withNewFile(fresh()),
    'sbt, one new file, --since': sinceLastCommit(fresh()),
    'sbt, one new file, the hook': hookOnNewFile(fresh()),
    'sbt, one new file with a foreign key': withNewFile(fresh(), true),
    'sbt, no cache': cold(fresh()),
  };
  // Warm the caches.
  measure(subjects, 1);
  report(`The gate on ${files.length} files`, measure(subjects, runs));
  report(
    'Start-up',
    measure({ 'node -e 0': command(process.execPath, ['-e', '0']), 'sbt --help': sbt(cwd, ['--help']) }, runs * 3),
  );
}

export function benchScale({ runs }) {
  const subjects = { '350 files': cold(project(history(1))), '3,500 files': cold(project(history(10))) };
  report('The gate with no cache, at ten times the size', measure(subjects, Math.min(runs, 3)));
}

export function benchData() {
  const rows = Array.from({ length: 500_000 }, (_, n) => `(${n}, '${String(n).padStart(86, 'row ')}')`);
  const create = 'create table private_rows (id int primary key, body text);';
  const subjects = {
    'one INSERT': cold(project([create, `insert into private_rows values\n${rows.join(',\n')};`])),
    'an INSERT for each row': cold(
      project([
        create,
        rows
          .slice(0, 390_000)
          .map((row) => `insert into private_rows values ${row};\n`)
          .join(''),
      ]),
    ),
  };
  report('The gate on a 50 MB data migration', measure(subjects, 1));
}
