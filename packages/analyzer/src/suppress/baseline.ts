import { BASELINE_FILE, type BaselineEntry, type Finding, plural } from '@sbtools/sdk';
import { PROOF_CODES } from './branch-codes.js';
import { adding, type Sorted, suppress } from './sorted.js';

type Identifiable = BaselineEntry & Pick<Finding, 'subject' | 'line'>;

/** A finding about an object follows the object, wherever it was last changed. */
export function entryOf({ code, objectId, variant, file, live, subject }: Identifiable): BaselineEntry {
  return { code, objectId, variant, file: subject === 'schema' && objectId !== undefined ? undefined : file, live };
}

/** What makes two findings the same one. Lines are no part of it. */
export function identityOf(finding: Identifiable): string {
  const { code, objectId, variant, file } = entryOf(finding);
  return JSON.stringify([code, objectId, variant, file]);
}

/**
 * Gives the entry that stands for a finding. A schema finding's variant lists roles or commands, so one that has been
 * partly fixed is still the finding that was accepted.
 */
export function matcher<Entry extends Identifiable>(
  entries: readonly Entry[],
): (finding: Finding) => Entry | undefined {
  const keyOf = (each: Identifiable): string => identityOf({ ...each, variant: undefined });
  const byKey = new Map<string, Entry[]>();
  for (const entry of entries) byKey.set(keyOf(entry), [...(byKey.get(keyOf(entry)) ?? []), entry]);
  return (finding) => {
    const candidates = byKey.get(keyOf(finding)) ?? [];
    const parts =
      finding.subject === 'schema' && finding.category !== 'performance' ? finding.variant?.split(',') : undefined;
    return candidates.find(
      ({ variant }) => variant === finding.variant || parts?.every((part) => variant?.split(',').includes(part)),
    );
  };
}

export function applyBaseline(sorted: Sorted, entries: BaselineEntry[]): Sorted {
  if (entries.length === 0) return sorted;
  const entryFor = matcher(entries);
  const used = new Set([...sorted.findings, ...sorted.suppressed].map(entryFor));
  const fixed = entries.filter((entry) => !entry.live && !PROOF_CODES.includes(entry.code) && !used.has(entry));
  const result = suppress(sorted, 'baseline', (finding) => (entryFor(finding) ? `In ${BASELINE_FILE}` : undefined));
  if (fixed.length === 0) return result;
  return adding(result, [
    {
      code: 'STALE_BASELINE',
      severity: 'info',
      category: 'hygiene',
      message: `The baseline accepts ${plural(fixed.length, 'finding')} that no longer occur. If one came back, it would not block.`,
      fix: 'sbt baseline --prune',
      file: BASELINE_FILE,
    },
  ]);
}
