import { SbtError } from '../errors.js';
import { projectPath } from '../files.js';
import { git } from './git.js';
import type { Project } from './project.js';

const USUAL_NAMES = ['HEAD', 'main', 'master', 'trunk'];

/**
 * The branch that is deployed from: the remote's main one, or the local one of a repository that was never pushed.
 * Undefined outside git.
 */
export function defaultBranch(cwd: string): string | undefined {
  const patterns = USUAL_NAMES.flatMap((name) => [`refs/remotes/*/${name}`, `refs/heads/${name}`]);
  const refs = gitIfInstalled(cwd, 'for-each-ref', '--format=%(refname)', ...patterns)?.split('\n') ?? [];
  const rank = (ref: string): number =>
    (ref.startsWith('refs/remotes/origin/') ? 0 : ref.startsWith('refs/remotes/') ? 10 : 20) +
    USUAL_NAMES.indexOf(ref.split('/').at(-1) ?? '');
  return refs.filter(Boolean).sort((left, right) => rank(left) - rank(right))[0];
}

/** The paths, from the project root, of the files in the migrations folder at a git ref. */
export function migrationPathsAt({ projectRoot, migrationsDir }: Project, ref: string): string[] {
  const folder = projectPath(projectRoot, migrationsDir);
  // Asked from inside the folder, git also sees through a link to it.
  const names = gitIfInstalled(migrationsDir, 'ls-tree', '-r', '-z', '--name-only', ref)?.split('\0') ?? [];
  return names.filter(Boolean).map((name) => (folder === '.' ? name : `${folder}/${name}`));
}

function gitIfInstalled(cwd: string, ...args: string[]): string | undefined {
  try {
    return git(cwd, ...args);
  } catch (error) {
    if (error instanceof SbtError) return undefined;
    throw error;
  }
}
