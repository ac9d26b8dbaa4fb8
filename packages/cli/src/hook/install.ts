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

/**
 * The hook that git runs comes first. Git resolves worktrees and `core.hooksPath`. Husky points that at `.husky/_`,
 * which it rewrites, and until the next `npm install` activates it, git's own folder is needed as well.
 */
function locateHooks({ projectRoot }: Project): [HookPlace, ...HookPlace[]] {
  const top = repositoryRoot(projectRoot);
  const hooks = resolve(top, git(top, 'rev-parse', '--git-path', 'hooks') ?? '.git/hooks');
  const isHusky = basename(hooks) === '_' && (basename(dirname(hooks)) === '.husky' || existsSync(join(hooks, 'h')));
  const project = projectPath(top, realpathSync(projectRoot));
  const active = { path: join(isHusky ? dirname(hooks) : hooks, 'pre-push'), project, isHusky };
  const awaitsHusky = existsSync(join(top, '.husky')) && git(top, 'config', 'core.hooksPath') === undefined;
  return awaitsHusky ? [active, { path: join(top, '.husky/pre-push'), project, isHusky: true }] : [active];
}

export function isHookInstalled(project: Project): boolean {
  const [{ path, project: folder }] = locateHooks(project);
  const script = readFileIfPresent(path)?.toString() ?? '';
  return withoutBlock(script, folder) !== script;
}

function write(path: string, script: string, mode: number): void {
  writeFileAtomic(path, script);
  chmodSync(path, mode);
}

export interface InstalledHook {
  path: string;
  /** Whether another hook was there, and still runs. */
  kept: boolean;
  /** Husky's file, when husky is in the repository and not yet activated. */
  husky?: string;
}

export function installHook(project: Project): InstalledHook {
  const { dir } = project.sources();
  const migrations = project.options.migrations === undefined ? undefined : dir;
  const [active, husky] = locateHooks(project);
  git(project.projectRoot, 'config', INSTALLER_KEY, join(PACKAGE_ROOT, 'dist', 'sbt.cjs'));
  const kept = addBlock(active, migrations);
  if (husky) addBlock(husky, migrations);
  return {
    path: projectPath(project.cwd, active.path),
    kept,
    ...(husky && { husky: projectPath(project.cwd, husky.path) }),
  };
}

/** Gives whether the hook does anything else. */
function addBlock({ path, project, isHusky }: HookPlace, migrations: string | undefined): boolean {
  const existing = lstatSync(path, { throwIfNoEntry: false });
  let script = existing?.isFile() ? (readFileIfPresent(path)?.toString() ?? NEW_HOOK) : NEW_HOOK;
  // Git skips a hook that is not executable, and it must stay disabled. Husky runs its own whatever their mode.
  const isDisabled =
    existing !== undefined && !isHusky && process.platform !== 'win32' && (existing.mode & 0o100) === 0;
  if (existing && (!existing.isFile() || !isShellScript(script) || isDisabled)) {
    renameSync(path, join(dirname(path), KEPT_NAME));
    script = CHAINING_HOOK;
  }
  write(path, withBlock(script, { project, migrations }), 0o755);
  return withoutBlock(script, project) !== NEW_HOOK;
}

export function uninstallHook(project: Project): { path: string; removed: boolean } {
  const places = locateHooks(project);
  const removed = places.filter(removeBlock).length > 0;
  const isStillUsed = places.some(({ path }) => readFileIfPresent(path)?.includes(INSTALLER_KEY));
  if (removed && !isStillUsed) git(project.projectRoot, 'config', '--unset', INSTALLER_KEY);
  return { path: projectPath(project.cwd, places[0].path), removed };
}

function removeBlock({ path, project }: HookPlace): boolean {
  const script = readFileIfPresent(path)?.toString() ?? '';
  const rest = withoutBlock(script, project);
  if (rest === script) return false;
  const kept = join(dirname(path), KEPT_NAME);
  if (rest === CHAINING_HOOK && lstatSync(kept, { throwIfNoEntry: false })) renameSync(kept, path);
  else if (rest === NEW_HOOK || rest === CHAINING_HOOK) rmSync(path);
  else write(path, rest, statSync(path).mode);
  return true;
}
