import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { runOnce, sbt, scratch } from './measure.mjs';
import { CLIENTS, underLoad, value } from './online.mjs';
import { database, psql } from './server.mjs';

/** Each transaction updates a row of `t` and adds a row that refers to it. */
const SCHEMA = `
  create table t (id serial primary key, total int not null default 0, note text);
  create table child (t int not null references t, value int);
  create function write(target int, value int) returns void language plpgsql as $$
  begin
    update t set total = value where id = target;
    insert into child values (target, value);
  end $$;`;

function given(server, rows) {
  const { url } = database(server, `widen_${rows}`);
  const cwd = scratch();
  mkdirSync(join(cwd, 'migrations'));
  writeFileSync(join(cwd, 'migrations/0001_t.sql'), SCHEMA);
  const apply = () => runOnce(sbt(cwd, ['migrate', 'apply', '--yes', '--db-url', url]));
  apply();
  const fill = `insert into t (total, note) select g, md5(g::text) from generate_series(1, ${rows}) g;
    insert into child select id from t where id % 10 = 0`;
  runOnce(psql(url, ['-c', fill, '-c', 'vacuum analyze', '-c', 'checkpoint']));
  const write = (...flags) =>
    runOnce(sbt(cwd, ['change-column', '--entity', 't', '--name', 'id', '--shadow-url', server, ...flags]));
  return { url, apply, write };
}

/** pgbench drops a client that gets an error, which would make the rest look quiet. */
async function measure(name, url, rows, work) {
  const written = () => Number(value(url, 'select count(value) from child'));
  const before = written();
  const { seconds, writes, longest, p99 } = await underLoad(url, rows, async () => {
    const result = await work();
    const clients = value(
      url,
      "select count(*) from pg_stat_activity where application_name = 'pgbench' and datname = current_database()",
    );
    if (Number(clients) < CLIENTS) throw new Error(`${name}: a writer failed`);
    return result;
  });
  if (written() - before < writes) throw new Error(`${name}: acknowledged writes are missing`);
  console.log(`| ${name} | ${seconds.toFixed(1)} s | ${longest.toFixed(0)} ms | ${p99.toFixed(1)} ms |`);
}

export async function benchWidenKey({ server, rows: sizes }) {
  for (const rows of sizes) {
    console.log(
      `\nWidening a key of ${rows.toLocaleString('en-US')} rows\n\n| | Time | Longest wait | 99th percentile |\n|---|--:|--:|--:|`,
    );
    const { url, apply, write } = given(server, rows);
    await measure('Nothing', url, rows, () => sleep(5000, { seconds: 5 }));
    // It is rolled back, so that sbt finds the same table.
    const plain = 'begin; alter table t alter id type bigint; alter table child alter t type bigint; rollback';
    await measure('psql, ALTER COLUMN … TYPE', url, rows, () => runOnce(psql(url, ['-c', plain])));
    write('--type', 'bigint');
    await measure('sbt, first half', url, rows, apply);
    write('--finish');
    await measure('sbt, finish', url, rows, apply);
    if (
      value(url, 'select pg_typeof(id), pg_typeof(child.t) from t join child on child.t = t.id limit 1') !==
      'bigint|bigint'
    )
      throw new Error('the key was not widened');
  }
}
