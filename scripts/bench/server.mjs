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
  const onServer = (statement) => runOnce(psql(server, ['-c', statement]));
  const made = [name];
  const create = () => {
    onServer(`create database ${name}`);
    runOnce(psql(url, ['-f', file, '-c', 'analyze']));
  };
  // Dropping thousands of files would slow the file system under the next run, so that waits until the end.
  const reset = () => {
    const used = `${name}_${made.length}`;
    made.push(used);
    onServer(`alter database ${name} rename to ${used}`);
    create();
  };
  process.on('exit', () => {
    for (const each of made) onServer(`drop database if exists ${each} with (force)`);
  });
  create();
  return { url, reset };
}
