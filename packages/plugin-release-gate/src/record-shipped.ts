import type { Analyzer } from '@sbtools/analyzer';
import { defaultBranch, git, migrationPathsAt, type Project } from '@sbtools/sdk';

/** The checksums, by path, of the migrations on the default branch. Where that has none, of all of them. */
export async function shippedMigrations(analyzer: Analyzer, project: Project): Promise<Record<string, string>> {
  const { checksums } = await analyzer.analysis();
  const branch = defaultBranch(project.projectRoot);
  // The branch may since have squashed files that it had when this checkout left it.
  const refs = branch === undefined ? [] : [branch, git(project.projectRoot, 'merge-base', branch, 'HEAD') ?? branch];
  const merged = new Set(refs.flatMap((ref) => migrationPathsAt(project, ref)));
  const onBranch = Object.entries(checksums).filter(([path]) => merged.has(path));
  return onBranch.length > 0 ? Object.fromEntries(onBranch) : checksums;
}
