import { spawnSync } from 'node:child_process';
import { SbtError } from '../errors.js';
import { logged } from './read-log.js';

/** Git's output as bytes, or undefined when it exits with an error. */
export function gitBytes(cwd: string, args: string[], input?: string): Buffer | undefined {
  // A hook gets these for the top of the repository, where they would misplace a project in a subfolder.
  const { GIT_DIR: _dir, GIT_WORK_TREE: _tree, GIT_INDEX_FILE: _index, ...environment } = process.env;
  const run = spawnSync('git', args, { cwd, input, env: environment, maxBuffer: 2 ** 31 - 1 });
  if (run.error) {
    throw new SbtError('GIT_UNAVAILABLE', `git could not be run: ${run.error.message}`, {
      hint: 'Install git and put it on the PATH.',
    });
  }
  return logged(['git', cwd, args, input], run.status === 0 ? run.stdout : undefined);
}

export const git = (cwd: string, ...args: string[]): string | undefined => gitBytes(cwd, args)?.toString().trimEnd();

const answers = new Map<string, string>();

/** For a question whose answer cannot change. Starting git takes longer than most of a warm gate's steps. */
function gitOnce(cwd: string, ...args: string[]): string | undefined {
  const key = JSON.stringify([cwd, args]);
  const answer = answers.get(key) ?? git(cwd, ...args);
  if (answer !== undefined) answers.set(key, answer);
  return answer;
}

export function repositoryRoot(cwd: string): string {
  const root = gitOnce(cwd, 'rev-parse', '--show-toplevel');
  if (root !== undefined) return root;
  throw new SbtError('NOT_A_REPOSITORY', `${cwd} is not in a git repository`, { hint: 'Run git init first.' });
}

export function resolveCommit(cwd: string, ref: string): string {
  repositoryRoot(cwd);
  const ask = /^[0-9a-f]{40,}$/.test(ref) ? gitOnce : git;
  const commit = ask(cwd, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`);
  if (commit !== undefined) return commit;
  throw missingHistory(cwd, `git does not know "${ref}"`, 'Check the name, or run git fetch.');
}

/** Where `head` left `ref`. Comparing with that commit shows what the branch brought, not what `ref` gained since. */
export function branchPoint(cwd: string, ref: string, head = 'HEAD'): string {
  const commit = gitOnce(cwd, 'merge-base', resolveCommit(cwd, ref), resolveCommit(cwd, head));
  if (commit !== undefined) return commit;
  throw missingHistory(cwd, `"${ref}" and ${head} share no commit`, 'Name a branch that this one started from.');
}

function missingHistory(cwd: string, message: string, hint: string): SbtError {
  if (git(cwd, 'rev-parse', '--is-shallow-repository') !== 'true')
    return new SbtError('UNKNOWN_REF', message, { hint });
  return new SbtError('SHALLOW_CLONE', `${message}, because this is a shallow clone`, {
    hint: 'Run git fetch --unshallow. In GitHub Actions set fetch-depth: 0 on the checkout; in GitLab set GIT_DEPTH: 0.',
  });
}
