import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { runOnce, sbt, scratch } from './measure.mjs';
import { database, psql } from './server.mjs';

export const CLIENTS = 4;
const WRITES_PER_SECOND = 500;

/** The application writes `total` while it exists, and goes on with the rest while it does not. */
const SCHEMA = `
  create table t (id int primary key, total int not null default 0, mirror int, note text);
  create function write(target int, value int) returns void language plpgsql as $$
  begin
    update t set total = value, mirror = value where id = target;
  exception
    when undefined_column then update t set note = value where id = target;
    when undefined_table then null;
  end $$;`;

export const value = (url, sql) => execFileSync('psql', ['-XAt', url, '-c', sql], { encoding: 'utf8' }).trim();

/** Runs `work` under pgbench. A wait is a transaction's time without the part that it spent behind its schedule. */
export async function underLoad(url, rows, work) {
  const cwd = scratch();
  writeFileSync(
    join(cwd, 'write.sql'),
    `\\set id random(1, ${rows})\n\\set value random(1, 1000000)\nselect write(:id, :value);\n`,
  );
  const args = ['-n', '-l', '-c', CLIENTS, '-R', WRITES_PER_SECOND, '-T', 86_400, '-f', 'write.sql', url];
  const exit = once(spawn('pgbench', args.map(String), { cwd, stdio: 'ignore' }), 'exit');
  let seconds;
  try {
    await sleep(1000);
    ({ seconds } = await work());
    await sleep(1000);
  } finally {
    // A signal would lose the end of the log.
    value(
      url,
      "select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'pgbench' and datname = current_database()",
    );
    await exit;
  }
  const log = readdirSync(cwd).find((name) => name.startsWith('pgbench_log'));
  const fields = readFileSync(join(cwd, log), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
  const waits = fields.map((each) => (each[2] - each[6]) / 1000).sort((left, right) => left - right);
  return { seconds, writes: waits.length, longest: waits.at(-1), p99: waits[Math.floor(waits.length * 0.99)] };
}

async function benchSize(server, rows) {
  const { url } = database(server, `online_${rows}`);
  const cwd = scratch();
  mkdirSync(join(cwd, 'migrations'));
  writeFileSync(join(cwd, 'migrations/0001_t.sql'), SCHEMA);
  const migrate = (...args) => runOnce(sbt(cwd, ['migrate', ...args, '--yes', '--db-url', url]));
  migrate('apply');
  runOnce(
    psql(url, [
      '-c',
      `insert into t select g, g, g, md5(g::text) from generate_series(1, ${rows}) g`,
      '-c',
      'create index on t (total)',
      '-c',
      'vacuum analyze t',
      '-c',
      'checkpoint',
    ]),
  );

  console.log(
    `\nWriters' waits at ${rows.toLocaleString('en-US')} rows\n\n| | Time | Longest wait | 99th percentile |\n|---|--:|--:|--:|`,
  );
  async function row(name, work) {
    const { seconds, longest, p99 } = await underLoad(url, rows, work);
    console.log(`| ${name} | ${seconds.toFixed(1)} s | ${longest.toFixed(0)} ms | ${p99.toFixed(1)} ms |`);
  }
  await row('Nothing', () => sleep(5000, { seconds: 5 }));
  for (const [what, sql] of [
    ['column', 'alter table t drop total'],
    ['table', 'drop table t'],
  ]) {
    // It is rolled back, so that sbt finds the same table.
    await row(`psql drops a ${what}`, () => runOnce(psql(url, ['-c', `begin; ${sql}; rollback`])));
    writeFileSync(join(cwd, 'migrations/0002_drop.sql'), sql);
    await row(`sbt drops a ${what}`, () => migrate('apply', '--allow-destructive', '--keep-data', 'always'));
    await row('sbt rolls that back', () => migrate('rollback'));
    const right = Number(value(url, 'select count(*) from t where total = mirror'));
    if (right !== rows) throw new Error(`${rows - right} rows came back wrong`);
  }
}

export async function benchOnline({ server, rows }) {
  for (const count of rows) await benchSize(server, count);
}
