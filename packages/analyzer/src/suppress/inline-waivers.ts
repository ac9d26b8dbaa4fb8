import type { Finding, InlineWaiver } from '@sbtools/sdk';
import { BRANCH_CODES } from './branch-codes.js';
import { adding, type Sorted, suppress } from './sorted.js';

/** `-- sbt-ignore CODE: reason` covers the statement below it, and findings about the object that it makes or changes. */
function covers({ file, statement }: InlineWaiver, finding: Finding): boolean {
  if (!statement) return false;
  if (finding.subject === 'schema' && statement.objectIds.includes(finding.objectId ?? '')) return true;
  const { line = statement.line } = finding;
  return finding.file === file && line >= statement.line && line <= statement.endLine;
}

/** A finding about a whole file points at its top, which can be the waiver's own comment. */
const coversFile = (waiver: InlineWaiver, finding: Finding): boolean =>
  finding.file === waiver.file &&
  finding.subject !== 'schema' &&
  (finding.line ?? 1) === 1 &&
  finding.endLine === undefined;

export function applyInlineWaivers(sorted: Sorted, waivers: readonly InlineWaiver[]): Sorted {
  const byCode = new Map<string, InlineWaiver[]>();
  for (const waiver of waivers) byCode.set(waiver.code, [...(byCode.get(waiver.code) ?? []), waiver]);
  const used = new Set<InlineWaiver>();
  const result = suppress(sorted, 'waiver', (finding) => {
    const matching = (byCode.get(finding.code) ?? []).filter(
      (waiver) => covers(waiver, finding) || coversFile(waiver, finding),
    );
    for (const waiver of matching) used.add(waiver);
    return matching.find((waiver) => waiver.reason !== '')?.reason;
  });
  return adding(
    result,
    waivers.flatMap((waiver) => problemWith(waiver, used.has(waiver))),
  );
}

function problemWith({ code, reason, file, line }: InlineWaiver, isUsed: boolean): Finding[] {
  const about = { severity: 'warning', category: 'hygiene', subject: 'statement', variant: code, file, line } as const;
  if (reason === '') {
    const message = `This waiver of ${code} gives no reason, so it does not count.`;
    return [{ ...about, code: 'WAIVER_WITHOUT_REASON', message, fix: `-- sbt-ignore ${code}: why this is safe` }];
  }
  if (isUsed || BRANCH_CODES.includes(code)) return [];
  const message = `This waiver matches no ${code} finding. Left in place, it could hide a later one.`;
  return [
    {
      ...about,
      code: 'STALE_WAIVER',
      message,
      fix: 'Remove the comment, or move it above the statement that it is for.',
    },
  ];
}
