import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { migrationFile, scratch, writeFiles } from '../../sdk/test/scratch.js';
import { commit, git, repository } from './repository.js';
import { cleanEnv, SBT_BIN, sbt } from './run-sbt.js';
import { open, secured } from './sql.js';

const artifact = (id) => `.sbt/artifacts/${id}/1.0.0/latest.json`;
const lastRun = (cwd) => JSON.parse(readFileSync(join(cwd, artifact('studio.workflow.run')), 'utf8')).data.runId;

it('prints the last answer again until anything that it came from changes', () => {
  const { cwd } = repository({ [migrationFile(1)]: open('a') });
  const check = () => sbt(cwd, 'check', '--since', 'origin/main');
  // The first run makes .sbt, and so changes a folder that it has listed.
  check();
  const first = check();
  let runId = lastRun(cwd);
  expect([check().stdout, lastRun(cwd)]).toEqual([first.stdout, runId]);
  for (const change of [
    () => writeFiles(cwd, { [migrationFile(1)]: open('b') }),
    () => writeFiles(cwd, { '.sbt/scope.json': '{}' }),
    () => writeFiles(cwd, { [artifact('studio.schema.snapshot')]: '{}' }),
    () => rmSync(join(cwd, artifact('studio.sql.ast'))),
    () => commit(cwd) ?? git(cwd, 'push'),
  ]) {
    change();
    check();
    expect(lastRun(cwd), String(change)).not.toBe(runId);
    runId = lastRun(cwd);
  }
});

it('logs every path of the project that a check touches', () => {
  const { cwd } = repository({
    [migrationFile(1)]: secured('a'),
    'src/a.ts': "db.from('a').select()",
    'package.json': '{}',
  });
  writeFiles(cwd, { '.sbt/config.json': '{ "clients": ["src"] }', 'supabase/config.toml': '' });
  const home = scratch({
    'spy.cjs': `const fs = require('node:fs'), paths = new Set();
      for (const name of ['readFileSync', 'readdirSync', 'statSync', 'existsSync', 'openSync']) {
        const real = fs[name];
        fs[name] = (path, ...rest) => (paths.add(String(path)), real(path, ...rest));
      }
      process.on('exit', () => fs.writeFileSync(__dirname + '/paths.json', JSON.stringify([...paths])));`,
  });
  execFileSync(process.execPath, ['-r', join(home, 'spy.cjs'), SBT_BIN, 'check'], {
    cwd,
    env: { ...cleanEnv, XDG_CACHE_HOME: home },
  });
  const stored = execFileSync('sh', ['-c', 'cat sbtools/cache/answer/*'], { cwd: home, encoding: 'utf8' });
  const touched = JSON.parse(readFileSync(join(home, 'paths.json'), 'utf8')).filter(
    (path) => path.startsWith(cwd) && !/\.sbt\/(artifacts|cache|\.gitignore)/.test(path),
  );
  expect(touched.length).toBeGreaterThan(10);
  expect(touched.filter((path) => !stored.includes(JSON.stringify(path)))).toEqual([]);
});
