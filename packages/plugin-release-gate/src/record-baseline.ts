import { type Category, compareFindings, didYouMean, ruleCodes, SbtError, type ToolContext } from '@sbtools/sdk';
import { gatherFindings } from './evidence.js';
import { entryOf, identityOf, matcher, readBaseline, writeBaseline } from './suppress/baseline.js';
import { applyDecisions } from './suppress/decisions.js';

export interface BaselineResult {
  added: number;
  removed: number;
  total: number;
  /** What was added, worst first. */
  codes: { code: string; category: Category; count: number }[];
}

export async function recordBaseline(
  { code: codes, prune }: { code?: string[]; prune: boolean },
  ctx: ToolContext,
): Promise<BaselineResult> {
  const raw = await gatherFindings(ctx);
  checkCodes(codes ?? [], [...ruleCodes(), ...raw.map((finding) => finding.code)]);
  const { findings } = applyDecisions(raw, await ctx.need('studio.sql.ast'), ctx);
  const isChosen = ({ code }: { code: string }): boolean => codes === undefined || codes.includes(code);

  const before = readBaseline(ctx);
  const used = new Set(findings.map(matcher(before)));
  // Whether a live finding is mended cannot be told on a machine that has no snapshot.
  const canSeeLive = ctx.stored('studio.schema.snapshot')?.source === 'live';
  const kept = before.filter((entry) => !isChosen(entry) || used.has(entry) || (entry.live && !canSeeLive));
  const keptFor = matcher(kept);
  const known = new Set(kept.map(identityOf));
  const accepted = findings
    .filter(
      (finding) =>
        !prune && !keptFor(finding) && isChosen(finding) && (finding.severity !== 'info' || codes !== undefined),
    )
    .sort(compareFindings)
    .filter((finding) => !known.has(identityOf(finding)) && known.add(identityOf(finding)));
  writeBaseline(ctx, [...kept, ...accepted.map(entryOf)]);

  const counts = new Map<string, BaselineResult['codes'][number]>();
  for (const { code, category } of accepted)
    counts.set(code, { code, category, count: (counts.get(code)?.count ?? 0) + 1 });
  return {
    added: accepted.length,
    removed: before.length - kept.length,
    total: known.size,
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
