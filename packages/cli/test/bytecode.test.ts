import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '@sbtools/sdk';
import { expect, it } from 'vitest';
import { scratch, supabaseProject } from '../../sdk/test/scratch.js';
import { cleanEnv } from './run-sbt.js';
import { open } from './sql.js';

/** The package as it is under a Node that did not build it. */
function installed() {
  const root = scratch();
  const filter = (path: string) => !/\.v8$|bytecode$|dashboard$/.test(path);
  cpSync(join(PACKAGE_ROOT, 'dist'), join(root, 'dist'), { recursive: true, filter });
  cpSync(join(PACKAGE_ROOT, 'package.json'), join(root, 'package.json'));
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(root, 'node_modules'));
  const folder = join(root, 'dist/bytecode');
  const run = (args = ['studio-release-check', '--json'], nodeFlags = []) => {
    const options = { cwd: supabaseProject(open('private_notes')), env: cleanEnv, encoding: 'utf8' };
    const { status, stdout } = spawnSync(
      process.execPath,
      [...nodeFlags, join(root, 'dist/sbt.cjs'), ...args],
      options,
    );
    return { status, stdout };
  };
  const saved = () => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);
  return { folder, run, saved };
}

it('saves bytecode once, with nothing of the project in it', () => {
  const { run, saved } = installed();
  const first = run();
  expect(first.status).toBe(1);
  const [path] = saved();
  const { ino } = statSync(path);
  expect(readFileSync(path).includes('private_notes')).toBe(false);

  expect(run()).toEqual(first);
  expect(saved().map((each) => statSync(each).ino)).toEqual([ino]);
});

it('keeps the bytecode for other flags of V8 apart', () => {
  const { run, saved } = installed();
  expect(run(undefined, ['--stack-size=900'])).toEqual(run());
  expect(saved()).toHaveLength(2);
});

it('replaces bytecode that was cut short', () => {
  const { run, saved } = installed();
  const first = run();
  const [path] = saved();
  writeFileSync(path, readFileSync(path).subarray(0, 1000));
  expect(run()).toEqual(first);
  expect(statSync(path).size).toBeGreaterThan(1000);
});

it('saves none after a part of the gate, and judges where none can be saved', () => {
  const { folder, run, saved } = installed();
  expect(run(['studio-sql-parse', '--json']).status).toBe(0);
  expect(saved()).toEqual([]);
  writeFileSync(folder, '');
  expect(JSON.parse(run().stdout).status).toBe('fail');
});
