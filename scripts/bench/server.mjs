import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { command, runOnce, scratch } from './measure.mjs';
import { PLATFORM } from './projects.mjs';

export const psql = (url, args, more) => command('psql', ['-Xq', '-v', 'ON_ERROR_STOP=1', url, ...args], more);

/** A database of the benchmark's own. `reset` makes it anew from this SQL, and it is dropped at exit. */
export function database(server, label, sql = '') {
  const name = `sbt_bench_${process.pid}_${label}`;
  const url = Object.assign(new URL(server), { pathname: `/${name}` }).href;
  const file = join(scratch(), 'schema.sql');
  writeFileSync(file, PLATFORM + sql);
  const drop = () => runOnce(psql(server, ['-c', `drop database if exists ${name} with (force)`]));
  const reset = () => {
    drop();
    runOnce(psql(server, ['-c', `create database ${name}`]));
    runOnce(psql(url, ['-f', file, '-c', 'analyze']));
  };
  process.on('exit', drop);
  reset();
  return { url, reset };
}
