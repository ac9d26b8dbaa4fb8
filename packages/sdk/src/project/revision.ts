import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { SbtError } from '../errors.js';
import { projectPath } from '../files.js';
import { gitBytes, repositoryRoot } from './git.js';
import { isFolder } from './locate.js';
import { openProject, type Project } from './project.js';
import { BASELINE_FILE, CONFIG_FILE, SCOPE_FILE } from './state-folder.js';

/**
 * Gives `use` the project as a commit holds it, in a throwaway folder: its migrations, its settings files and
 * its Supabase config. Paths in findings are the same as in the working tree.
 */
export async function withRevision<Result>(
  project: Project,
  commit: string,
  use: (past: Project) => Promise<Result>,
): Promise<Result> {
  const top = repositoryRoot(project.projectRoot);
  const prefix = projectPath(top, realpathSync(project.projectRoot));
  const migrationsDir = isFolder(project.migrationsDir) ? realpathSync(project.migrationsDir) : undefined;
  const migrations = migrationsDir
    ? projectPath(top, migrationsDir)
    : posix.join(prefix, projectPath(project.projectRoot, project.migrationsDir));
  if (migrations.startsWith('..')) {
    throw new SbtError('NOT_IN_REPOSITORY', `${project.migrationsDir} is outside the git repository`, {
      hint: 'Run sbt in the repository that holds the migrations.',
    });
  }
  const paths = [
    migrations,
    ...['config.toml', 'roles.sql'].map((name) => posix.join(migrations, '..', name)),
    ...[CONFIG_FILE, SCOPE_FILE, BASELINE_FILE, 'supabase/config.toml'].map((name) => posix.join(prefix, name)),
  ].filter((path) => !path.startsWith('..'));

  const copy = mkdtempSync(join(tmpdir(), 'sbt-revision-'));
  try {
    for (const folder of [prefix, migrations]) mkdirSync(join(copy, folder), { recursive: true });
    exportFiles(top, commit, paths, copy);
    const past = openProject({
      ...project.options,
      cwd: join(copy, prefix),
      migrations: join(copy, migrations),
      env: undefined,
    });
    return await use({ ...past, cacheDir: project.cacheDir });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

const LINK_MODE = '120000';

/** Reads blobs directly: an archive would drop `export-ignore` paths, and a checkout would run filters. */
function exportFiles(top: string, commit: string, paths: string[], destination: string): void {
  const listing = gitBytes(top, ['--literal-pathspecs', 'ls-tree', '-r', '-z', commit, '--', ...paths]);
  const entries = [...(listing?.toString() ?? '').matchAll(/(\d+) \w+ (\w+)\t([^\0]*)\0/g)]
    .map(([, mode, object, name = '']) => ({ mode, object, name }))
    .filter(({ name }) => !name.split('/').includes('..'));
  const names = entries.map(({ name }) => name);
  // git follows a link only when it is asked by path, which takes a search of the tree.
  const request = entries
    .map(({ mode, object, name }) => `${mode === LINK_MODE ? `${commit}:${name}` : object}\n`)
    .join('');
  const blobs = listing && gitBytes(top, ['cat-file', '--batch', '--follow-symlinks'], request);
  let position = 0;
  for (const name of listing ? names : ['the migrations']) {
    const headerEnd = blobs?.indexOf('\n', position) ?? -1;
    const [, type, size] = blobs?.toString('utf8', position, headerEnd).split(' ') ?? [];
    if (!blobs || type !== 'blob') {
      throw new SbtError('UNREADABLE_REVISION', `git could not read ${name} at ${commit.slice(0, 12)}`, {
        hint: 'Check that it is a file, or a link to one inside the repository, and that the commit is fully fetched.',
      });
    }
    position = headerEnd + 1 + Number(size) + 1;
    mkdirSync(dirname(join(destination, name)), { recursive: true });
    writeFileSync(join(destination, name), blobs.subarray(headerEnd + 1, position - 1));
  }
}
