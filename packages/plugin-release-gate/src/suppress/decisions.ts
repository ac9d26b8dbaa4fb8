import { type Finding, type Project, readScope, type SqlAstData } from '@sbtools/sdk';
import { applyConfigWaivers } from './config-waivers.js';
import { applyExclusions } from './exclusions.js';
import { applyInlineWaivers } from './inline-waivers.js';
import { applySeverities } from './severities.js';
import type { Sorted } from './sorted.js';

/** All that people decided, but for the baseline. Waivers come first, so that one is stale only when its finding is gone. */
export function applyDecisions(findings: Finding[], ast: SqlAstData, project: Project): Sorted {
  let sorted = applyInlineWaivers({ findings, suppressed: [] }, ast.waivers);
  sorted = applyConfigWaivers(sorted, project.config.waivers ?? []);
  sorted = applyExclusions(sorted, readScope(project));
  return applySeverities(sorted, project.config);
}
