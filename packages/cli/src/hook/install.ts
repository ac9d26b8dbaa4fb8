import { chmodSync, existsSync, lstatSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import {
  git,
  PACKAGE_ROOT,
  type Project,
  projectPath,
  readFileIfPresent,
  repositoryRoot,
  writeFileAtomic,
} from '@sbtools/sdk';
import { INSTALLER_KEY, isShellScript, withBlock, withoutBlock } from './script.js';

const KEPT_NAME = 'pre-push.before-sbt';
const NEW_HOOK = '#!/bin/sh\n';
const CHAINING_HOOK = `${NEW_HOOK}kept="$(dirname "$0")/${KEPT_NAME}"\nif [ -x "$kept" ]; then exec "$kept" "$@"; fi\n`;

interface HookPlace {
  path: string;
  project: string;
  isHusky: boolean;
}

/** Git resolves worktrees and `core.hooksPath`. Husky points that at `.husky/_`, which it rewrites. */
function locateHook({ projectRoot }: Project): HookPlace {
  const top = repositoryRoot(projectRoot);
  const hooks = resolve(top, git(top, 'rev-parse', '--git-path', 'hooks') ?? '.git/hooks');
  const isHusky = basename(hooks) === '_' && (basename(dirname(hooks)) === '.husky' || existsSync(join(hooks, 'h')));
  const path = join(isHusky ? dirname(hooks) : hooks, 'pre-push');
  return { path, project: projectPath(top, realpathSync(projectRoot)), isHusky };
}

function write(path: string, script: string, mode: number): void {
  writeFileAtomic(path, script);
  chmodSync(path, mode);
}

export function installHook(project: Project): { path: string; kept: boolean } {
  const { dir } = project.sources();
  const { path, project: folder, isHusky } = locateHook(project);
  const existing = lstatSync(path, { throwIfNoEntry: false });
  let script = existing?.isFile() ? (readFileIfPresent(path)?.toString() ?? NEW_HOOK) : NEW_HOOK;
  // Git skips a hook that is not executable, and sbt should not wake it. Husky runs its own all the same.
  const isAsleep = existing !== undefined && !isHusky && process.platform !== 'win32' && (existing.mode & 0o100) === 0;
  if (existing && (!existing.isFile() || !isShellScript(script) || isAsleep)) {
    renameSync(path, join(dirname(path), KEPT_NAME));
    script = CHAINING_HOOK;
  }
  git(project.projectRoot, 'config', INSTALLER_KEY, join(PACKAGE_ROOT, 'dist', 'sbt.cjs'));
  const migrations = project.options.migrations === undefined ? undefined : dir;
  write(path, withBlock(script, { project: folder, migrations }), 0o755);
  return { path: projectPath(project.cwd, path), kept: withoutBlock(script, folder) !== NEW_HOOK };
}

export function uninstallHook(project: Project): { path: string; removed: boolean } {
  const { path, project: folder } = locateHook(project);
  const script = readFileIfPresent(path)?.toString() ?? '';
  const rest = withoutBlock(script, folder);
  if (rest === script) return { path: projectPath(project.cwd, path), removed: false };
  const kept = join(dirname(path), KEPT_NAME);
  if (rest === CHAINING_HOOK && lstatSync(kept, { throwIfNoEntry: false })) renameSync(kept, path);
  else if (rest === NEW_HOOK || rest === CHAINING_HOOK) rmSync(path);
  else write(path, rest, statSync(path).mode);
  if (!rest.includes(INSTALLER_KEY)) git(project.projectRoot, 'config', '--unset', INSTALLER_KEY);
  return { path: projectPath(project.cwd, path), removed: true };
}
