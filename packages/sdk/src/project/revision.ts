import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectPath, writeFileAtomic } from '../files.js';
import type { FileTree } from './file-tree.js';
import { repositoryRoot } from './git.js';
import { GitTree } from './git-tree.js';
import { openProject, type Project, projectIn } from './project.js';
import { BASELINE_FILE, SCOPE_FILE } from './state-folder.js';

/** The project as a commit holds it. Nothing is written to disk, and paths are those of the working tree. */
export const projectAt = (project: Project, commit: string): Project =>
  project.memo(`commit ${commit}`, () => projectIn(project, new GitTree(project.projectRoot, commit)));

/** Gives `use` a throwaway copy of the project at a commit, for a plugin's tool that reads and writes files. */
export async function withRevision<Result>(
  project: Project,
  commit: string,
  use: (past: Project) => Promise<Result>,
): Promise<Result> {
  const { projectRoot, migrationsDir } = project;
  const copy = mkdtempSync(join(tmpdir(), 'sbt-revision-'));
  const root = join(copy, projectPath(repositoryRoot(projectRoot), realpathSync(projectRoot)));
  const inCopy = (path: string): string => join(root, projectPath(projectRoot, path));
  try {
    // Opening the project once shows which files it is made of.
    const tree = copyingReads(projectAt(project, commit).tree, inCopy);
    projectIn(project, tree).sources({ allowMissing: true });
    for (const file of [SCOPE_FILE, BASELINE_FILE]) tree.read(join(projectRoot, file));
    for (const folder of [root, inCopy(migrationsDir)]) mkdirSync(folder, { recursive: true });
    const past = openProject({ ...project.options, cwd: root, migrations: inCopy(migrationsDir), env: undefined });
    return await use({ ...past, cacheDir: project.cacheDir });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

function copyingReads(tree: FileTree, destinationOf: (path: string) => string): FileTree {
  return {
    read(path) {
      const bytes = tree.read(path);
      if (bytes) writeFileAtomic(destinationOf(path), bytes);
      return bytes;
    },
    sizeOf: (path) => tree.sizeOf(path),
    list: (folder) => tree.list(folder),
    realPath: (folder) => tree.realPath(folder),
  };
}
