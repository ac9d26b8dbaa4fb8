import type { Finding, InlineWaiver, RuleInfo } from '@sbtools/sdk';
import type { AnalyzerInputs } from '../inputs.js';
import { applyConfigWaivers } from './config-waivers.js';
import { applyExclusions } from './exclusions.js';
import { applyInlineWaivers } from './inline-waivers.js';
import { applySeverities } from './severities.js';
import type { Sorted } from './sorted.js';

/** All that people decided, but for the baseline. Waivers come first, so that one is stale only when its finding is gone. */
export function applyDecisions(
  findings: Finding[],
  waivers: readonly InlineWaiver[],
  { config, scope }: AnalyzerInputs,
  pluginRules: readonly RuleInfo[],
): Sorted {
  let sorted = applyInlineWaivers({ findings, suppressed: [] }, waivers);
  sorted = applyConfigWaivers(sorted, config.waivers ?? []);
  sorted = applyExclusions(sorted, scope);
  return applySeverities(sorted, config, pluginRules);
}
