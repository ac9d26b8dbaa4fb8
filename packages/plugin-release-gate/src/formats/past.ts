import { readHistory } from '@sbtools/runners';
import { defaultBranch, migrationPathsAt, type Project, type ReleaseGateData } from '@sbtools/sdk';
import type { Past } from './text.js';

/** Outside git, this many of the last migrations are taken to be new. */
const NEWEST = 2;

/** The migrations that the report treats as having run. It decides what is folded away, and never the verdict. */
export function pastOf({ summary, findings }: ReleaseGateData, project: Project): Past {
  // With a base or with named files, all that is reported is new.
  if (summary.since || summary.lone || findings.length === 0) return { paths: new Set(), isKnown: false };
  const branch = defaultBranch(project.projectRoot);
  if (branch !== undefined) return { paths: new Set(migrationPathsAt(project, branch)), isKnown: true };
  const { migrations } = readHistory(project, { allowMissing: true });
  return { paths: new Set(migrations.slice(0, -NEWEST).map(({ path }) => path)), isKnown: false };
}
