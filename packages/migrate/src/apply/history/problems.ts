import { listed, plural, shellQuote } from '@sbtools/sdk';
import type { PlannedMigration } from '../migration.js';
import { type CommandWriter, type Problem, plainCommand } from '../problem.js';
import { isInspectable } from '../run/non-transactional.js';
import { hashSteps } from '../step-hash.js';
import { type HistoryEntry, isPending } from './compare.js';

export interface HistoryOptions {
  /** Apply files that are older than the newest applied one. */
  includeAll?: boolean;
  /** Go on although applied migrations have no file. */
  ignoreMissing?: boolean;
  /** Apply files that share a version, in the order of their names. */
  allowDuplicateVersions?: boolean;
  command?: CommandWriter;
}

const repair = ({ command = plainCommand }: HistoryOptions, ...words: string[]): string =>
  command(`migrate repair ${words.map(shellQuote).join(' ')}`);

function edited({ id, file }: HistoryEntry, options: HistoryOptions): Problem {
  return {
    code: 'MIGRATION_EDITED',
    file: file?.path,
    message: 'was edited after it was applied',
    hint: `Undo the edit and put the change in a new migration. If the database needs no change: ${repair(options, '--accept-edit', id)}`,
  };
}

function missing({ id, applied }: HistoryEntry, pending: readonly HistoryEntry[], options: HistoryOptions): Problem {
  // Supabase's management API records the time of applying as the version, not the file's.
  const twin =
    applied &&
    pending.find(({ file }) => file?.checksum === applied.checksum || (applied.name && file?.name === applied.name));
  const message = `${id} is ${applied ? '' : 'partly '}applied, but has no file`;
  const hint = twin
    ? `If it is ${twin.file?.path} under another version: ${repair(options, '--reverted', id, '--applied', twin.id)}`
    : `Restore its file, go on with --ignore-missing, or forget it: ${repair(options, '--reverted', id)}`;
  return { code: 'MIGRATION_MISSING', message, hint };
}

function outOfOrder({ id, file }: HistoryEntry, options: HistoryOptions): Problem {
  const verify = (options.command ?? plainCommand)('migrate verify');
  return {
    code: 'MIGRATION_OUT_OF_ORDER',
    file: file?.path,
    message: 'is older than the newest applied migration',
    hint: `Try that order with ${verify}, then apply with --include-all. If it has run already: ${repair(options, '--applied', id)}`,
  };
}

function failedElsewhere({ id, file, failedBy }: HistoryEntry, options: HistoryOptions): Problem {
  return {
    code: 'RUNNER_FAILED',
    file: file?.path,
    message: `${failedBy} began it and did not finish, so it may have run in full, in part or not at all`,
    hint: `Look at the database. If all of it is done: ${repair(options, '--applied', id)}. If none of it is: ${repair(options, '--reverted', id)}`,
  };
}

export function duplicateVersions(entries: readonly HistoryEntry[]): Problem[] {
  const byVersion = new Map<string | undefined, HistoryEntry[]>();
  for (const entry of entries) {
    const version = entry.file?.version;
    if (version) byVersion.set(version, [...(byVersion.get(version) ?? []), entry]);
  }
  return [...byVersion]
    .filter(([, sharing]) => sharing.length > 1 && sharing.some(isPending))
    .map(([version, sharing]) => ({
      code: 'DUPLICATE_VERSION',
      message: `${listed(sharing.map(({ file }) => file?.path ?? ''))} share the version ${version}`,
      hint: 'Give each its own version: other runners can record only one of them. With --yes they run in the order of their names.',
    }));
}

const ANOTHER_PROJECT =
  'If that history belongs to another project, give this one its own: "apply": { "project": "NAME" } in .sbt/config.json.';

/** Where files and ledger disagree. */
export function historyProblems(entries: readonly HistoryEntry[], options: HistoryOptions = {}): Problem[] {
  const inState = (state: HistoryEntry['state']): HistoryEntry[] => entries.filter((entry) => entry.state === state);
  const pending = entries.filter(isPending);
  const problems = [
    ...pending.filter((entry) => entry.failedBy).map((entry) => failedElsewhere(entry, options)),
    ...inState('modified').map((entry) => edited(entry, options)),
    ...(options.ignoreMissing ? [] : inState('missing').map((entry) => missing(entry, pending, options))),
    ...(options.includeAll
      ? []
      : pending.filter((entry) => entry.isOutOfOrder).map((entry) => outOfOrder(entry, options))),
    ...(options.allowDuplicateVersions ? [] : duplicateVersions(entries)),
  ];
  const isUnrelated = inState('applied').length === 0 && inState('missing').length + inState('modified').length > 0;
  return isUnrelated
    ? problems.map((problem) => ({ ...problem, hint: `${problem.hint}\n${ANOTHER_PROJECT}` }))
    : problems;
}

/** Why a migration cannot go on from where it stopped. */
export function resumeProblems({ id, path, steps, progress }: PlannedMigration, options: HistoryOptions): Problem[] {
  if (!progress) return [];
  const { stepsDone, stepsHash, inFlight } = progress;
  const next = steps[stepsDone];
  const isNextSame = next !== undefined && inFlight?.hash === hashSteps([next]);
  if (hashSteps(steps.slice(0, stepsDone)) !== stepsHash || (inFlight?.cursor && !isNextSame)) {
    const committed = inFlight?.cursor
      ? `${plural(stepsDone, 'step')} and part of a backfill`
      : plural(stepsDone, 'step');
    return [
      {
        code: 'MIGRATION_EDITED',
        file: path,
        message: `was edited in the part that is already committed (${committed})`,
        hint: `Undo that edit, or go on from step ${stepsDone + 1} all the same: ${repair(options, '--accept-edit', id)}. To start the file again: ${repair(options, '--reverted', id)}`,
      },
    ];
  }
  if (!next || !isNextSame || next.backfill || isInspectable(next)) return [];
  return [
    {
      code: 'STEP_IN_DOUBT',
      file: path,
      line: next.line,
      message: 'this step commits by itself and was interrupted, so it may have run in full, in part or not at all',
      hint: `Look at the database. If it is done: ${repair(options, '--skip-step', id)}. To run it again: ${repair(options, '--retry-step', id)}`,
    },
  ];
}
