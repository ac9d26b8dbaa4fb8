import { spawnSync } from 'node:child_process';
import { scratch, writeFiles } from '../../sdk/test/scratch.js';
import { cleanEnv } from './run-sbt.js';

const env = { ...cleanEnv, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };

export function tryGit(cwd, ...args) {
  const run = spawnSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
    cwd,
    env,
    encoding: 'utf8',
  });
  return { code: run.status, text: run.stdout + run.stderr };
}

export function git(cwd, ...args) {
  const { code, text } = tryGit(cwd, ...args);
  if (code !== 0) throw new Error(text);
  return text.trim();
}

export function commit(cwd, files = {}) {
  writeFiles(cwd, files);
  git(cwd, 'add', '-A');
  git(cwd, 'commit', '--allow-empty', '-m', 'change');
}

/** A repository whose main branch holds these files and has been pushed to a remote. */
export function repository(files) {
  const [cwd, remote] = [scratch(), scratch()];
  git(remote, 'init', '--bare', '-b', 'main');
  git(cwd, 'init', '-b', 'main');
  git(cwd, 'remote', 'add', 'origin', remote);
  commit(cwd, files);
  git(cwd, 'push', '-u', 'origin', 'main');
  return { cwd, remote };
}
