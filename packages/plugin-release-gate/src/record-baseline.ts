import {
  analyzerOf,
  decidedFindings,
  endsWithItsStatement,
  entryOf,
  identityOf,
  matcher,
  PROOF_CODES,
  pluginEvidence,
} from '@sbtools/analyzer';
import { sortedBy } from '@sbtools/schema';
import {
  BASELINE_FILE,
  type BaselineEntry,
  type Category,
  compareFindings,
  didYouMean,
  type Finding,
  type ProofInput,
  ruleCodes,
  SbtError,
  type ToolContext,
  writeSettingsFile,
} from '@sbtools/sdk';
import { proverFor } from './prover.js';
import { shippedMigrations } from './record-shipped.js';

export interface BaselineResult {
  added: number;
  removed: number;
  total: number;
  /** How many migrations are recorded as shipped. */
  shipped?: number;
  /** What was added, worst first. */
  codes: { code: string; category: Category; count: number }[];
}

interface BaselineInput extends ProofInput {
  code?: string[];
  object?: string;
  file?: string;
  prune: boolean;
  history: boolean;
}

export async function recordBaseline(
  { code: codes, object, file, prune, history, ...proofInput }: BaselineInput,
  ctx: ToolContext,
): Promise<BaselineResult> {
  const analyzer = analyzerOf(ctx);
  const { baseline, live } = analyzer.inputs;
  const revise = (await proverFor(proofInput, ctx))?.reviserAt(undefined);
  const { findings, suppressed } = await decidedFindings(analyzer, { extra: await pluginEvidence(ctx), revise });
  checkCodes(codes ?? [], [...ruleCodes(), ...[...analyzer.rules, ...findings, ...suppressed].map(({ code }) => code)]);
  const shipped = history ? await shippedMigrations(analyzer, ctx) : baseline.shipped;
  const { checksums } = await analyzer.analysis();
  const isChosen = (each: BaselineEntry): boolean =>
    (codes?.includes(each.code) ?? true) &&
    (object === undefined || each.objectId === object) &&
    (file === undefined || (each.file ?? file) === file);
  /** The record of shipped files covers their statements. A file that the runner skips is not in that record. */
  const needsEntry = (finding: Finding): boolean => {
    const checksum = checksums[finding.file ?? ''];
    if (!endsWithItsStatement(finding)) return !history || finding.category === 'coverage';
    return history ? checksum === undefined : checksum === undefined || shipped?.[finding.file ?? ''] !== checksum;
  };

  const before = baseline.accepted;
  const used = new Set(findings.map(matcher(before)));
  // Whether a live finding is fixed cannot be told on a machine that has no snapshot.
  const canSeeLive = live !== undefined;
  const kept = before.filter(
    (entry) =>
      !isChosen(entry) ||
      used.has(entry) ||
      (entry.live && !canSeeLive) ||
      (PROOF_CODES.includes(entry.code) && !revise),
  );
  const keptFor = matcher(kept);
  const known = new Set(kept.map(identityOf));
  const accepted = findings
    .filter(
      (finding) =>
        !prune &&
        !keptFor(finding) &&
        isChosen(finding) &&
        needsEntry(finding) &&
        (finding.severity !== 'info' || codes !== undefined),
    )
    .sort(compareFindings)
    .filter((finding) => !known.has(identityOf(finding)) && known.add(identityOf(finding)));
  const entries = sortedBy([...kept, ...accepted.map(entryOf)], identityOf);
  writeSettingsFile(ctx.projectRoot, BASELINE_FILE, { ...baseline, accepted: entries, shipped });
  ctx.reload();

  const counts = new Map<string, BaselineResult['codes'][number]>();
  for (const { code, category } of accepted)
    counts.set(code, { code, category, count: (counts.get(code)?.count ?? 0) + 1 });
  return {
    added: accepted.length,
    removed: before.length - kept.length,
    total: known.size,
    shipped: shipped && Object.keys(shipped).length,
    codes: [...counts.values()],
  };
}

function checkCodes(codes: string[], known: string[]): void {
  const unknown = codes.find((code) => !known.includes(code));
  if (unknown === undefined) return;
  throw new SbtError('UNKNOWN_RULE', `There is no rule ${unknown}`, {
    hint: `${didYouMean(unknown, known)}sbt explain lists the rules.`,
  });
}
