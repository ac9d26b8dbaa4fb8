import { type Adapter, introspect } from '@sbtools/postgres';
import { SbtError } from '@sbtools/sdk';
import { splitStatements } from '@sbtools/sql/text';
import { type AppliedMigration, appliedDeleteSql, appliedInsertSql, checksumUpdateSql } from '../../ledger/applied.js';
import { type Correction, correctionSql } from '../../ledger/corrections.js';
import { openHistory } from '../../ledger/history.js';
import { type Progress, progressDeleteSql, progressSql } from '../../ledger/progress.js';
import { type RunnerHistory, readRunnerHistory } from '../../ledger/runner-history/read.js';
import { openRunnerRecorder, type RunnerRecorder } from '../../ledger/runner-history/recorder.js';
import { withRunnerLock } from '../../ledger/runner-lock.js';
import { baselineSql } from '../../ledger/snapshots.js';
import { supersedeStepsSql } from '../../ledger/steps.js';
import { openSupabaseHistory, supabaseInsertSql } from '../../ledger/supabase-history.js';
import { detectSettings, filesOf } from '../inputs.js';
import type { MigrationFile } from '../migration.js';
import type { ApplyOptions, SqlMigration } from '../options.js';
import { readSteps } from '../plan/read-steps.js';
import { hashSteps } from '../step-hash.js';
import { statementsChecksumOf } from './comment-edits.js';
import { compareHistory, findEntry, type HistoryEntry, isPending, readLedgerState } from './compare.js';
import { forgetSql } from './forget.js';

/** Migrations are named by id, version or file name. */
export interface RepairRequest {
  /** Record these as applied, without running them. */
  applied?: readonly string[];
  /** The same for this one and every pending one before it. */
  appliedThrough?: string;
  /** Forget that these were applied, without undoing them. */
  reverted?: readonly string[];
  /** The same for all, after the schema has been dropped. */
  startOver?: boolean;
  /** Take these files as they are now for what was applied. */
  acceptEdit?: readonly string[];
  /** Count the step at which this half-applied migration stands as done. */
  skipStep?: string;
  /** Let its interrupted step run again. */
  retryStep?: string;
}

export interface Repair {
  id: string;
  action: Correction['action'];
}

export interface RepairOptions extends Pick<ApplyOptions, 'settings' | 'supabaseHistory' | 'waitMs' | 'onNote'> {
  /** Is called before anything is written. Throw to stop. */
  confirm?(repairs: readonly Repair[]): Promise<void>;
}

type Wanted = [entry: HistoryEntry, action: Repair['action']];

const cannot = (message: string): SbtError =>
  new SbtError('NOTHING_TO_REPAIR', message, {
    hint: 'sbt migrate status shows where each migration stands.',
    refusal: true,
  });

function wantedOf(entries: readonly HistoryEntry[], request: RepairRequest): Wanted[] {
  const named = (names: readonly (string | undefined)[] = []): HistoryEntry[] =>
    names.flatMap((name) => (name === undefined ? [] : findEntry(entries, name)));
  const [through] = named([request.appliedThrough]);
  const earlier = through
    ? entries
        .slice(0, entries.indexOf(through) + 1)
        .filter(isPending)
        .filter(({ file }) => file.kind !== 'callback')
    : [];
  if (through && !through.file) throw cannot(`${through.id} has no file`);
  const as = (action: Repair['action'], some: HistoryEntry[]): Wanted[] =>
    [...new Set(some)].map((entry) => [entry, action]);
  const wanted = [
    ...as('marked reverted', [
      ...(request.startOver ? entries.filter(({ applied, progress }) => applied ?? progress) : []),
      ...named(request.reverted),
    ]),
    ...as(
      'marked applied',
      [...earlier, ...named(request.applied)].sort((left, right) => entries.indexOf(left) - entries.indexOf(right)),
    ),
    ...as('edit accepted', named(request.acceptEdit)),
    ...as('step skipped', named([request.skipStep])),
    ...as('step reopened', named([request.retryStep])),
  ];
  const repeated = wanted.find(([entry], position) => wanted.findIndex(([other]) => other === entry) < position);
  if (repeated) throw cannot(`${repeated[0].id} is named twice, and can take only one repair at a time`);
  for (const [entry, action] of wanted) check(entry, action);
  return wanted;
}

function check(entry: HistoryEntry, action: Repair['action']): void {
  const { id, file, applied, progress } = entry;
  if (action === 'marked reverted' && !applied && !progress && !entry.failedBy) throw cannot(`${id} is not applied`);
  if (action === 'marked applied' && !isPending(entry)) throw cannot(`${id} is applied already`);
  if (action === 'edit accepted' && !(file && (applied || progress))) throw cannot(`${id} is not an applied file`);
  if (action.startsWith('step') && !(file && progress)) throw cannot(`${id} is not half applied`);
}

/** Such a table holds only the newest version, so a gap in what is applied would turn into files skipped or run twice. */
function refuseGap(
  entries: readonly HistoryEntry[],
  wanted: readonly Wanted[],
  runner: RunnerHistory | undefined,
): void {
  if (!runner?.table.isSequential) return;
  const actions = new Map(wanted);
  const isApplied = (entry: HistoryEntry): boolean =>
    actions.get(entry) === 'marked applied' || (!isPending(entry) && actions.get(entry) !== 'marked reverted');
  const files = entries.filter(({ file }) => file);
  const gap = files.slice(0, Math.max(0, files.findLastIndex(isApplied))).find((entry) => !isApplied(entry));
  if (!gap) return;
  throw new SbtError(
    'CANNOT_RECORD',
    `${runner.title} cannot record a later migration as applied while ${gap.id} is not`,
    {
      hint: 'Name the migrations between them too.',
      refusal: true,
    },
  );
}

class RepairScript {
  constructor(
    private readonly historyId: number,
    private readonly sharedVersions: Set<string> | undefined,
    private readonly remaining: readonly AppliedMigration[],
    private readonly recorder: RunnerRecorder | undefined,
  ) {}

  async of({ id, file, applied, progress }: HistoryEntry, action: Repair['action']): Promise<string[]> {
    if (action === 'marked reverted' || !file)
      return [...forgetSql(this.historyId, id, applied, this.remaining), ...(this.recorder?.forgetSql(id) ?? [])];
    if (action === 'marked applied') return this.markApplied(file, progress?.stepsDone ?? 0);
    if (progress) return this.moveOn(file, progress, action);
    if (applied?.source === 'supabase') return this.markApplied(file, 0, 'replace');
    return [
      checksumUpdateSql(this.historyId, applied?.id ?? id, {
        checksum: file.checksum,
        statementsChecksum: statementsChecksumOf(file),
      }),
      ...(this.recorder?.acceptEditSql(id) ?? []),
    ];
  }

  private markApplied(file: MigrationFile, stepsDone: number, onConflict: 'keep' | 'replace' = 'keep'): string[] {
    const { id, name, path, checksum } = file;
    const version = file.version || undefined;
    const shared = this.sharedVersions !== undefined && version !== undefined;
    const script = [
      appliedDeleteSql(this.historyId, id),
      appliedInsertSql(this.historyId, {
        id,
        version,
        name,
        path,
        checksum,
        statementsChecksum: statementsChecksumOf(file),
        source: 'repair',
        shared,
        runner: this.recorder?.nameFor(id),
      }),
      ...(this.recorder?.recordSql(id) ?? []),
      progressDeleteSql(this.historyId, id),
      supersedeStepsSql(this.historyId, id, stepsDone),
    ];
    if (!shared) return script;
    const statements = splitStatements(file.sql).map(({ text }) => text);
    return [...script, supabaseInsertSql({ version, name, statements }, onConflict)];
  }

  private async moveOn(file: MigrationFile, progress: Progress, action: Repair['action']): Promise<string[]> {
    const { steps } = await readSteps(file);
    const stepsDone = progress.stepsDone + Number(action === 'step skipped');
    const next = steps[stepsDone];
    if (!next) return this.markApplied(file, progress.stepsDone);
    // A backfill keeps its place under the edited statement.
    const inFlight =
      action === 'edit accepted' && progress.inFlight ? { ...progress.inFlight, hash: hashSteps([next]) } : undefined;
    const stepsHash = hashSteps(steps.slice(0, stepsDone));
    return [
      progressSql(this.historyId, { ...progress, stepsDone, stepsHash, inFlight }),
      supersedeStepsSql(this.historyId, file.id, progress.stepsDone),
    ];
  }
}

/** Corrects the ledger, all or nothing. It runs no migration and changes no schema of the user's. */
export function repairHistory(
  adapter: Adapter,
  files: readonly (MigrationFile | SqlMigration)[],
  request: RepairRequest,
  options: RepairOptions = {},
): Promise<Repair[]> {
  return withRunnerLock(adapter, options, async () => {
    const ledger = await readLedgerState(adapter);
    const entries = compareHistory(filesOf(files, {}, []), ledger);
    const wanted = wantedOf(entries, request);
    refuseGap(entries, wanted, await readRunnerHistory(adapter));
    const repairs = wanted.map(([{ id }, action]) => ({ id, action }));
    if (wanted.length === 0) return repairs;
    await options.confirm?.(repairs);

    const historyId = await openHistory(adapter);
    const reverted = new Set(wanted.map(([{ applied }, action]) => action === 'marked reverted' && applied));
    const remaining = ledger.applied.filter((row) => !reverted.has(row));
    const writer = new RepairScript(
      historyId,
      await openSupabaseHistory(adapter, options.supabaseHistory),
      remaining,
      await openRunnerRecorder(adapter, historyId),
    );
    const script: string[] = [];
    for (const [entry, action] of wanted)
      script.push(...(await writer.of(entry, action)), correctionSql(historyId, entry.id, action));
    const newest = repairs.findLast(({ action }) => action === 'marked applied');
    if (newest) {
      const graph = await introspect(adapter, options.settings ?? (await detectSettings(adapter)));
      script.push(await baselineSql(adapter, historyId, newest.id, graph));
    }
    await adapter.exec(script.join(';\n'));
    return repairs;
  });
}
