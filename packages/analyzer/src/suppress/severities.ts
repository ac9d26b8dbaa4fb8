import { CONFIG_FILE, type Config, didYouMean, type Finding, type RuleInfo, ruleCodes } from '@sbtools/sdk';
import { adding, type Sorted, suppress } from './sorted.js';

export function applySeverities(sorted: Sorted, { rules, plugins }: Config, pluginRules: readonly RuleInfo[]): Sorted {
  if (!rules) return sorted;
  const chosen = new Map(Object.entries(rules));
  // A plugin that gives evidence in place of rules does not declare its codes.
  const areCodesKnown = !plugins?.length || pluginRules.length > 0;
  const known = [...ruleCodes(), ...[...pluginRules, ...sorted.findings, ...sorted.suppressed].map(({ code }) => code)];
  const checked = areCodesKnown ? adding(sorted, misspelt([...chosen.keys()], known)) : sorted;
  const result = suppress(checked, 'config', ({ code }) =>
    chosen.get(code) === 'off' ? `Turned off in ${CONFIG_FILE}` : undefined,
  );
  const findings = result.findings.map((finding) => {
    const severity = chosen.get(finding.code);
    return severity === undefined || severity === 'off' ? finding : { ...finding, severity };
  });
  return { ...result, findings };
}

function misspelt(codes: string[], known: string[]): Finding[] {
  return codes
    .filter((code) => !known.includes(code))
    .map((code) => ({
      code: 'UNKNOWN_RULE',
      severity: 'warning',
      category: 'hygiene',
      message: `Config sets a severity for ${code}, which is not a rule, so the setting does nothing.`,
      fix: `${didYouMean(code, known)}sbt explain lists the rules.`,
      variant: code,
      file: CONFIG_FILE,
    }));
}
