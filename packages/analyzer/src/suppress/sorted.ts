import type { Finding, SuppressedFinding } from '@sbtools/sdk';

/** Findings on their way through the gate: those that still count, and those set aside. */
export interface Sorted {
  findings: Finding[];
  suppressed: SuppressedFinding[];
}

/** Sets aside each finding that `reasonFor` gives a reason for. */
export function suppress(
  { findings, suppressed }: Sorted,
  suppressedBy: SuppressedFinding['suppressedBy'],
  reasonFor: (finding: Finding) => string | undefined,
): Sorted {
  const result: Sorted = { findings: [], suppressed: [...suppressed] };
  for (const finding of findings) {
    const reason = reasonFor(finding);
    if (reason === undefined) result.findings.push(finding);
    else result.suppressed.push({ ...finding, suppressedBy, reason });
  }
  return result;
}

export const adding = (sorted: Sorted, findings: Finding[]): Sorted => ({
  ...sorted,
  findings: [...sorted.findings, ...findings],
});
