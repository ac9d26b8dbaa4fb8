import type { ReleaseGateData } from '@sbtools/sdk';
import { fingerprinter } from './verdict.js';

const SEVERITIES = { error: 'critical', warning: 'minor', info: 'info' } as const;

/** A Code Quality report, which GitLab shows on the merge request. */
export function gitlabReport({ findings, summary }: ReleaseGateData): string {
  const fingerprintOf = fingerprinter();
  const issues = findings.map((finding) => ({
    description: finding.message,
    check_name: finding.code,
    fingerprint: fingerprintOf(finding),
    severity: SEVERITIES[finding.severity],
    location: { path: finding.file ?? summary.migrationsDir, lines: { begin: finding.line ?? 1 } },
  }));
  return `${JSON.stringify(issues, null, 2)}\n`;
}
