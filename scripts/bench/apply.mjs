import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { measure, report, sbt } from './measure.mjs';
import { MIGRATIONS, project } from './projects.mjs';
import { database, psql } from './server.mjs';

const smallMigration = (n) => `create table public.t${n} (id bigint primary key, user_id uuid, note text);
alter table public.t${n} enable row level security;
create policy own on public.t${n} to authenticated using (user_id = (select auth.uid()));
`;

function given(server, count) {
  const cwd = project(Array.from({ length: count }, (_, n) => smallMigration(n)));
  const { url, reset } = database(server, `apply_${count}`);
  const before = () => {
    reset();
    rmSync(join(cwd, '.sbt'), { recursive: true, force: true });
  };
  const files = readdirSync(join(cwd, MIGRATIONS)).flatMap((name) => ['-f', join(MIGRATIONS, name)]);
  return {
    psql: psql(url, files, { cwd, before }),
    sbt: sbt(cwd, ['migrate', 'apply', '--json', '--db-url', url], { before }),
  };
}

export function benchApply({ server, runs }) {
  const [half, whole] = [given(server, 500), given(server, 1000)];
  const subjects = {
    'psql, 1,000 files in one session': whole.psql,
    'sbt, 1,000 files': whole.sbt,
    'sbt, 500 files': half.sbt,
  };
  report('Applying small migrations', measure(subjects, Math.min(runs, 5)));
}
