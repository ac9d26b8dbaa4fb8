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
  const tenants = (sql) =>
    Array.from(
      { length: count },
      (_, n) => `create schema tenant_${n + 1}; set search_path = tenant_${n + 1}; ${sql}`,
    ).join('\n');
  const forPsql = database(server, `fleet_psql_${count}`, tenants(TABLES)).url;
  const forSbt = database(server, `fleet_sbt_${count}`, tenants('')).url;
  const cwd = project([TABLES]);
  const file = join(scratch(), 'migration.sql');
  const apply = (before) =>
    sbt(cwd, ['migrate', 'apply', '--json', '--schemas', 'tenant_*', '--db-url', forSbt], { before });
  runOnce(apply());
  let columns = 0;
  return {
    'a psql loop': command('sh', ['-c', LOOP, 'sh', count, forPsql, file], {
      before: () => writeFileSync(file, addColumn(++columns)),
    }),
    sbt: apply(() => writeFileSync(join(cwd, MIGRATIONS, `${20210101000000 + ++columns}_tag.sql`), addColumn(columns))),
  };
}

export function benchFleet({ server, runs }) {
  for (const count of [100, 1000]) {
    report(`One migration over ${count} schemas`, measure(given(server, count), Math.min(runs, 3)));
  }
}
