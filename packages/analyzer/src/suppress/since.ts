import { type Finding, severityRank } from '@sbtools/sdk';
import { identityOf, matcher } from './baseline.js';
import { type Sorted, suppress } from './sorted.js';

/** Sets aside what was already there. A finding that became worse, or occurs once more than it did, is new. */
export function applySince(sorted: Sorted, earlier: Finding[], ref: string): Sorted {
  const keyOf = (finding: Finding): string => `${finding.severity} ${identityOf(finding)}`;
  const earlierFor = matcher(earlier);
  const remaining = new Map<string, number>();
  for (const finding of earlier) remaining.set(keyOf(finding), (remaining.get(keyOf(finding)) ?? 0) + 1);
  return suppress(sorted, 'since', (finding) => {
    if (finding.live) return 'In the database, not brought by this branch';
    const count = remaining.get(keyOf(finding)) ?? 0;
    const wider = finding.subject === 'schema' && earlierFor(finding);
    if (wider && severityRank(wider.severity) <= severityRank(finding.severity)) return `Already there at ${ref}`;
    if (count === 0) return undefined;
    remaining.set(keyOf(finding), count - 1);
    return `Already there at ${ref}`;
  });
}
