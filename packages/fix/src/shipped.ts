import { readHistory } from '@sbtools/runners';
import { defaultBranch, migrationPathsAt, type Project, readBaseline } from '@sbtools/sdk';

/**
 * Gives why a migration must not be edited, as far as files can tell: it is recorded as shipped, or is on the default
 * branch or at `since`. With none of those to go by, only the newest migration is taken to be new.
 */
export function frozenMigrations(project: Project, since?: string): (path: string) => string | undefined {
  const { shipped } = readBaseline(project);
  const reasons = new Map<string, string>();
  const branch = defaultBranch(project.projectRoot);
  for (const ref of [branch, since].filter((each) => each !== undefined)) {
    const name = ref.replace(/^refs\/(heads|remotes)\//, '').replace(/\/HEAD$/, '');
    for (const path of migrationPathsAt(project, ref)) reasons.set(path, `Its file has shipped: it is in ${name}.`);
  }
  for (const path of Object.keys(shipped ?? {})) reasons.set(path, 'Its file is recorded as shipped.');
  if (branch === undefined && since === undefined && !shipped) {
    const reason = 'Its file may have shipped. Give --since, or record what has with sbt baseline --history.';
    for (const { path } of readHistory(project).migrations.slice(0, -1)) reasons.set(path, reason);
  }
  return (path) => reasons.get(path);
}
