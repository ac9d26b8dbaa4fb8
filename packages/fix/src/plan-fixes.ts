import type { Analyzer, Base } from '@sbtools/analyzer';
import { readHistory } from '@sbtools/runners';
import { type Finding, type Project, type ReleaseGateData, type Remedy, SbtError } from '@sbtools/sdk';
import { type Candidate, withEdit, withMigration } from './apply-remedy.js';
import { EMPTY_PLAN } from './plan.js';
import { type Trial, Trials } from './trial.js';

export interface FixOptions {
  analyzer: Analyzer;
  /** Fixes only what was brought since then. */
  since?: Base;
  /** Also applies the remedies that change who may do what, or what shares a transaction. */
  unsafe: boolean;
  isWanted(finding: Finding): boolean;
  /** Why a migration must not be edited, if it must not. */
  frozenBecause(path: string): Promise<string | undefined>;
  onProgress?(finding: Finding): void;
}

export interface Fixes {
  fixed: { finding: Finding; title: string }[];
  skipped: { finding: Finding; reason: string }[];
  /** New contents by path from the project root. */
  files: Map<string, string>;
  warnings: string[];
  /** The verdict once the files are written. */
  gate: ReleaseGateData;
}

/** A fix can bring another finding, and plugins' remedies could go round in a circle. */
const MAX_FIXES = 500;

/** What a finding is about, wherever an edit moves it. */
const keyOf = ({ code, objectId, variant }: Finding): string => JSON.stringify([code, objectId, variant]);
const countOf = ({ gate }: Trial, isCounted: (finding: Finding) => boolean): number =>
  gate.findings.filter(isCounted).length;

/**
 * Applies remedies one at a time, in memory. Each is kept only if the gate then finds its fault gone and nothing newly
 * broken, and an edit only if the history still builds the same schema. So a second run has nothing to do.
 */
export async function planFixes(project: Project, options: FixOptions): Promise<Fixes> {
  const trials = new Trials(project, readHistory(project), options.analyzer, options.since);
  let current = await trials.run(EMPTY_PLAN);
  const fixed: Fixes['fixed'] = [];
  const reasons = new Map<string, string>();
  const placeOf = (finding: Finding): string => `${keyOf(finding)} ${finding.file} ${finding.line}`;
  const touched = new Set<string | undefined>();
  // A remedy may leave a lesser fault in the same object, which is part of the same job.
  const isWanted = (finding: Finding): boolean =>
    options.isWanted(finding) ||
    (finding.severity === 'error' && finding.subject === 'schema' && touched.has(finding.objectId));

  for (let sinceLastFix = 0; fixed.length < MAX_FIXES; ) {
    const waiting = current.gate.findings.filter((finding) => isWanted(finding) && !reasons.has(placeOf(finding)));
    // Edits go first and from the top, so that what they move keeps its order.
    const edits = waiting.filter(({ remedy }) => remedy?.kind === 'edit');
    const order = current.layout.order;
    const [finding = waiting[0]] = edits.sort(
      (left, right) =>
        order.indexOf(left.file ?? '') - order.indexOf(right.file ?? '') || (left.line ?? 0) - (right.line ?? 0),
    );
    if (!finding && sinceLastFix === 0) break;
    if (!finding) {
      // What was refused before the last fix may work after it.
      reasons.clear();
      sinceLastFix = 0;
      continue;
    }
    options.onProgress?.(finding);
    const outcome = await attempt(finding, current, trials, options);
    if (typeof outcome === 'string') reasons.set(placeOf(finding), outcome);
    else {
      fixed.push({ finding, title: finding.remedy?.title ?? '' });
      touched.add(finding.objectId);
      current = outcome;
      sinceLastFix = reasons.size;
    }
  }
  const { gate, layout } = current;
  const skipped = gate.findings
    .filter(isWanted)
    .map((finding) => ({ finding, reason: reasons.get(placeOf(finding)) ?? 'Run sbt fix again.' }));
  return { fixed, skipped, files: layout.files, warnings: [...new Set(layout.warnings)], gate };
}

/** The trial in which the finding is fixed, or why it cannot be. */
async function attempt(finding: Finding, current: Trial, trials: Trials, options: FixOptions): Promise<Trial | string> {
  const { remedy, file = '' } = finding;
  const frozen =
    finding.subject === 'statement' && !current.layout.parts.has(file) && remedy?.kind === 'edit'
      ? await options.frozenBecause(file)
      : undefined;
  if (frozen) return frozen;
  if (!remedy) return 'It needs a decision.';
  if (remedy.kind === 'advice') return `${remedy.title}.`;
  if (remedy.safety === 'unsafe' && !options.unsafe) return `With --unsafe: ${remedy.title}.`;
  const candidates =
    remedy.kind === 'edit' ? withEdit(current, finding, remedy) : [withMigration(current.plan, remedy)];
  if (typeof candidates === 'string') return candidates;
  let reason = 'Its file sets a role or a search path, which a migration with no transaction could not take along.';
  for (const candidate of candidates) {
    if (candidate.leavesGap && !options.unsafe)
      return 'With --unsafe: an index or constraint would be missing between two migrations.';
    const outcome = await verified(candidate, finding, remedy, current, trials);
    if (typeof outcome !== 'string') return outcome;
    reason = outcome;
  }
  return reason;
}

async function verified(
  { plan, cutAfter }: Candidate,
  finding: Finding,
  remedy: Remedy,
  before: Trial,
  trials: Trials,
): Promise<Trial | string> {
  const after = await trials.run(plan).catch((error) => {
    if (error instanceof SbtError) return `${error.message}.`;
    throw error;
  });
  if (typeof after === 'string') return after;
  const isOnce = ({ code }: Finding): boolean => code === 'DUPLICATE_VERSION';
  const isInOrder = after.history.migrations
    .filter(({ repeatable, kind }) => !repeatable && !kind)
    .map(({ path }) => after.layout.order.indexOf(path))
    .every((place, index, places) => place > (places[index - 1] ?? -1));
  if (!isInOrder || countOf(after, isOnce) > countOf(before, isOnce))
    return 'Its file must be split, and no version is free before the next migration.';

  const isHarm = ({ category, severity }: Finding): boolean =>
    severity !== 'info' && (category === 'broken' || (remedy.kind === 'edit' && severity === 'error'));
  const grown = after.gate.findings.find((each) => {
    const isAlike = (other: Finding): boolean => other.code === each.code && isHarm(other);
    return isHarm(each) && countOf(after, isAlike) > countOf(before, isAlike);
  });
  if (grown) return `Its fix would cause ${grown.code}.`;
  if (remedy.kind === 'edit' && remedy.safety === 'safe' && after.schemaHash !== before.schemaHash)
    return 'Its fix would build another schema.';
  const isSame = (other: Finding): boolean => keyOf(other) === keyOf(finding) && other.severity === finding.severity;
  if (countOf(after, isSame) >= countOf(before, isSame)) return 'Its fix would not be enough.';
  const [exposure] = cutAfter === undefined ? [] : await trials.exposuresAfter(cutAfter, after);
  return exposure ? `Splitting its file would leave ${exposure.objectId} open between two migrations.` : after;
}
