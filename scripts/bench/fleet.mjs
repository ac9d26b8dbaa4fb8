import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { command, measure, report, runOnce, sbt, scratch } from './measure.mjs';
import { MIGRATIONS, project } from './projects.mjs';
import { database } from './server.mjs';

const TABLES = `create table accounts (id bigint generated always as identity primary key, name text not null);
create table notes (id bigint generated always as identity primary key, account_id bigint references accounts, body text);
insert into accounts (name) values ('first');`;

const addColumn = (n) => `alter table notes add column tag_${n} text;\n`;

const LOOP = `for n in $(seq "$1"); do
  PGOPTIONS="-csearch_path=tenant_$n" psql -Xq -1 -v ON_ERROR_STOP=1 -d "$2" -f "$3" || exit 1
done`;

/** Each run adds one more column to every tenant, which both have brought to the same tables first. */
function given(server, count) {
  const schemas = Array.from({ length: count }, (_, n) => `create schema tenant_${n + 1};`).join('\n');
  const cwd = project([TABLES]);
  const file = join(scratch(), 'migration.sql');
  const [forPsql, forSbt] = ['psql', 'sbt'].map((name) => database(server, `fleet_${name}_${count}`, schemas).url);
  const loop = (sql) =>
    command('sh', ['-c', LOOP, 'sh', count, forPsql, file], { before: () => writeFileSync(file, sql()) });
  const apply = (more, before) =>
    sbt(cwd, ['migrate', 'apply', '--json', '--schemas', 'tenant_*', '--db-url', forSbt, ...more], { before });
  runOnce(loop(() => TABLES));
  runOnce(apply([]));
  let columns = 0;
  const addFile = () =>
    writeFileSync(join(cwd, MIGRATIONS, `${20210101000000 + ++columns}_tag.sql`), addColumn(columns));
  return {
    [`a psql loop, ${count} schemas`]: loop(() => addColumn(++columns)),
    [`sbt, ${count} schemas`]: apply([], addFile),
    [`sbt --parallel 1, ${count} schemas`]: apply(['--parallel', '1'], addFile),
  };
}

export function benchFleet({ server, runs }) {
  for (const count of [100, 1000]) {
    report(`One migration over ${count} schemas`, measure(given(server, count), Math.min(runs, 3)));
  }
}
