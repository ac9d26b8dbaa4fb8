import { setTimeout as sleep } from 'node:timers/promises';
import { type Adapter, connect } from '@sbtools/postgres';
import { codeOf, messageOf, redactSecrets, SbtError } from '@sbtools/sdk';
import { ApplyError, applyMigrations } from '../apply/apply-migrations.js';
import type { MigrationFile } from '../apply/migration.js';
import type { ApplyOptions } from '../apply/options.js';
import type { MigrationPlan } from '../apply/plan/plan-migrations.js';
import { type Problem, refuseIfAny } from '../apply/problem.js';
import type { ApplyFailure } from '../apply/run/failure.js';
import type { AppliedFile } from '../apply/run/run.js';
import { lockSharedObjects } from '../ledger/runner-lock.js';
import { shadowProblems } from '../verify/verify-on-shadow.js';
import { DEFAULT_PARALLEL, type FleetOptions, FleetSessions, inParallel, type TargetSession } from './sessions.js';
import type { Fleet, FleetTarget } from './targets.js';
import { FleetVerifier } from './verify-once.js';

const DEFAULT_REVISIT_MS = 10_000;
const CANARY_WAIT_MS = 30 * 60_000;
const REVISIT_PAUSE_MS = 200;

export interface TargetResult {
  name: string;
  /** `pending`: the run stopped before it, or another runner has it. */
  status: 'applied' | 'current' | 'failed' | 'pending';
  applied: AppliedFile[];
  error?: Problem | ApplyFailure;
  /** Another runner held its lock for as long as this one tried. */
  taken?: boolean;
}

export interface FleetResult {
  targets: TargetResult[];
  /** Why the rest was not begun. */
  stopped?: 'canary' | 'failures';
  /** How many distinct starting schemas were tried on a shadow. */
  verifications: number;
  warnings: string[];
}

export interface FleetApplyOptions extends Omit<FleetOptions, 'readOnly'> {
  /** For each target. `confirm` and the events are per target too. */
  apply(target: FleetTarget): ApplyOptions;
  shadow?: ApplyOptions['shadow'];
  /** The first targets, which must all succeed before any other is begun. */
  canary?: number;
  /** No target is begun once this many have failed. One by default. */
  maxFailures?: number;
  /** How long to keep returning to targets that other runners hold. */
  revisitMs?: number;
  onResult?(result: TargetResult): void;
}

export function problemOf(error: unknown): Problem {
  if (error instanceof SbtError) return { code: error.code, message: error.message, hint: error.hint };
  return {
    code: 'TARGET_FAILED',
    message: redactSecrets(messageOf(error)),
    hint: 'Check the target, and run the command again.',
  };
}

/** A session runs one query at a time. */
function takingTurns(adapter: Adapter): Adapter {
  let last: Promise<unknown> = Promise.resolve();
  function query<Row>(sql: string, params?: readonly unknown[]): Promise<Row[]> {
    const result = last.then(() => adapter.query<Row>(sql, params));
    last = result.catch(() => {});
    return result;
  }
  return { ...adapter, query };
}

class Rollout {
  readonly results = new Map<FleetTarget, TargetResult>();
  readonly warnings = new Set<string>();
  readonly verifier: FleetVerifier;
  failures = 0;
  private readonly sessions: FleetSessions;
  private readonly observers = new Map<string, Promise<Adapter | undefined>>();

  constructor(
    private readonly fleet: Fleet,
    private readonly files: readonly MigrationFile[],
    private readonly options: FleetApplyOptions,
  ) {
    this.sessions = new FleetSessions(fleet, options);
    this.verifier = new FleetVerifier(typeof options.shadow === 'object' ? options.shadow : {});
  }

  /** Goes through the targets, and then back to those that were taken, until none is or the time is up. */
  async run(targets: Fleet, maxFailures: number, revisitMs: number): Promise<void> {
    const shouldStop = (): boolean => this.failures >= maxFailures;
    const pass = (some: Fleet): Promise<void> =>
      inParallel(some, this.options.parallel ?? DEFAULT_PARALLEL, (target) => this.visit(target), shouldStop);
    const taken = (): Fleet => targets.filter((target) => this.results.get(target)?.taken);
    await pass(targets);
    const deadline = Date.now() + revisitMs;
    while (taken().length > 0 && !shouldStop() && Date.now() < deadline) {
      await sleep(REVISIT_PAUSE_MS);
      await pass(taken());
    }
  }

  async close(): Promise<void> {
    await this.sessions.close();
    for (const observer of this.observers.values()) await (await observer)?.close().catch(() => {});
    // Supabase does this with an event trigger. A PostgREST set up by hand has to be told, once for a database.
    const changed = this.fleet.filter(
      (target) => target.schema !== undefined && this.results.get(target)?.applied.length,
    );
    for (const { url, database } of new Map(
      changed.map((target) => [`${target.url} ${target.database}`, target]),
    ).values()) {
      const adapter = await connect(url, { database }).catch(() => undefined);
      await adapter?.exec("notify pgrst, 'reload schema'").catch(() => {});
      await adapter?.close();
    }
  }

  private async visit(target: FleetTarget): Promise<void> {
    const { name } = target;
    const result = await this.sessions
      .on(target, (session) => this.applyTo(target, session))
      .then((applied): TargetResult => ({ name, status: applied.length > 0 ? 'applied' : 'current', applied }))
      .catch((error: unknown): TargetResult => {
        if (codeOf(error) === 'RUNNER_BUSY') return { name, status: 'pending', applied: [], taken: true };
        if (error instanceof ApplyError)
          return { name, status: 'failed', applied: error.result.applied, error: error.failure };
        return { name, status: 'failed', applied: [], error: problemOf(error) };
      });
    this.failures += Number(result.status === 'failed');
    this.results.set(target, result);
    if (!result.taken) this.options.onResult?.(result);
  }

  private async applyTo(target: FleetTarget, session: TargetSession): Promise<AppliedFile[]> {
    const { adapter, tenant } = session;
    const own = this.options.apply(target);
    let unlock: (() => Promise<unknown>) | undefined;
    const confirm = async (plan: MigrationPlan): Promise<void> => {
      await own.confirm?.(plan);
      if ((this.options.shadow || own.environment?.protected) && plan.migrations.length > 0) {
        const report = await this.verifier.verify(session, plan);
        refuseIfAny(shadowProblems(report));
        for (const note of report.notes) this.warnings.add(note);
      }
      if (plan.changesShared) unlock = await lockSharedObjects(adapter);
    };
    try {
      const { applied, warnings } = await applyMigrations(adapter, this.files, {
        ...own,
        tenant,
        confirm,
        waitMs: 0,
        shadow: false,
        environment: own.environment && { ...own.environment, protected: false },
        observer: tenant && (() => this.observerFor(target)),
      });
      for (const warning of warnings) this.warnings.add(warning);
      return applied;
    } finally {
      await unlock?.();
    }
  }

  /** The tenants of a server share the one session that looks for what blocks them. */
  private observerFor({ url, database }: FleetTarget): Promise<Adapter | undefined> {
    const observer =
      this.observers.get(url) ?? connect(url, { database, readOnly: true }).then(takingTurns, () => undefined);
    this.observers.set(url, observer);
    return observer;
  }
}

/**
 * Applies what is pending on each target. All state is in the targets' own ledgers and locks, so any number of runners
 * can work on one fleet, and a rerun takes up what is left.
 */
export async function applyToFleet(
  fleet: Fleet,
  files: readonly MigrationFile[],
  options: FleetApplyOptions,
): Promise<FleetResult> {
  const { canary = 0, maxFailures = 1, revisitMs = DEFAULT_REVISIT_MS } = options;
  const rollout = new Rollout(fleet, files, options);
  const [canaries, rest] = [fleet.slice(0, canary), fleet.slice(canary)];
  let stopped: FleetResult['stopped'];
  try {
    await rollout.run(canaries, 1, CANARY_WAIT_MS);
    const isDone = (target: FleetTarget): boolean =>
      ['applied', 'current'].includes(rollout.results.get(target)?.status ?? '');
    if (canaries.every(isDone)) await rollout.run(rest, maxFailures, revisitMs);
    else stopped = 'canary';
  } finally {
    await rollout.close();
  }
  if (rollout.results.size < fleet.length) stopped ??= 'failures';
  return {
    targets: fleet.map(
      (target) => rollout.results.get(target) ?? { name: target.name, status: 'pending', applied: [] },
    ),
    stopped,
    verifications: rollout.verifier.count,
    warnings: [...rollout.warnings],
  };
}
