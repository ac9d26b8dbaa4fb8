import { type Routine, tableIdOf } from '@sbtools/schema';
import { isSide } from './evaluate/compare.js';
import type { World } from './evaluate/world.js';
import { and, any, type Formula, unless, withinBudget } from './logic/formula.js';
import { isPossible } from './logic/solve.js';
import { type Way, waysTo } from './questions/escalations.js';
import { type Escalation, type Exposure, harmOf, type Undecided } from './questions/exposure.js';
import { type Goal, policyGoals } from './questions/goals.js';
import { type Opening, verdictOn } from './questions/openings.js';
import { type PolicyExposure, policyExposureOf } from './questions/policies.js';
import { type PrivilegedColumn, privilegedColumnsOf } from './questions/privileged-columns.js';
import { promotionsOf } from './questions/promotion.js';
import { callGoals, dynamicGoals, triggerGoals } from './questions/routines.js';
import { escalationsOf } from './questions/summarize.js';
import { viewGoals } from './questions/views.js';
import { describeGoal } from './questions/wording.js';
import { isUniqueColumn } from './schema-index.js';
import { type Action, callDirectly } from './search/actions.js';
import { BUDGET, TOO_COMPLEX } from './search/budget.js';
import { namesSide } from './search/novelty.js';
import type { Stranger } from './stranger.js';

export interface Injection {
  role: string;
  /** The argument that is in the SQL unquoted, or `''` if the caller only chooses its names or values. */
  argument: string;
  isDefiner: boolean;
}

/** All that the API's roles can do to rows that are not theirs. The records are by the id of what lets them. */
export interface Exposures {
  policies: Record<string, PolicyExposure[]>;
  /** Functions, trigger functions and views. */
  bypasses: Record<string, Exposure[]>;
  injections: Record<string, Injection[]>;
  /** Why a function that exposes rows may fail first, on the schema that the migrations build. */
  faults: Record<string, string>;
  /** What a stranger opens in several steps. */
  escalations: Escalation[];
  /** What the least member of a tenant opens within it. */
  promotions: Escalation[];
  privilegedColumns: PrivilegedColumn[];
  undecided: Undecided[];
}

export const noExposures = (): Exposures => ({
  policies: {},
  bypasses: {},
  injections: {},
  faults: {},
  escalations: [],
  promotions: [],
  privilegedColumns: [],
  undecided: [],
});

export const mergeExposures = (left: Exposures, right: Exposures): Exposures => ({
  policies: { ...left.policies, ...right.policies },
  bypasses: { ...left.bypasses, ...right.bypasses },
  injections: { ...left.injections, ...right.injections },
  faults: { ...left.faults, ...right.faults },
  escalations: [...left.escalations, ...right.escalations],
  promotions: [...left.promotions, ...right.promotions],
  privilegedColumns: [...left.privilegedColumns, ...right.privilegedColumns],
  undecided: [...left.undecided, ...right.undecided],
});

/** A visitor owns nothing, so only a signed-in role shows that a table is otherwise kept to its owners. */
export function shareScopes({ policies }: Exposures): void {
  for (const found of Object.values(policies)) {
    const { overrides, escapesBrackets } = found.find((each) => each.overrides) ?? {};
    for (const each of found)
      if (each.command === 'select' && each.cause === 'anyone') Object.assign(each, { overrides, escapesBrackets });
  }
}

/** One finding stands for all the steps and ranks that were not tried, since they mostly share one large helper. */
export function reportUnfinished({ unfinished }: World, { undecided }: Exposures): void {
  const [objectId, ...more] = [...unfinished].filter((id) => !undecided.some((each) => each.objectId === id));
  const others = more.length > 0 ? `, here and in ${more.length} more` : '';
  if (objectId !== undefined)
    undecided.push({ objectId, reasons: [`${TOO_COMPLEX} for a tenant's member or after an earlier step${others}`] });
}

function add<Item>(record: Record<string, Item[]>, id: string, item: Item): void {
  record[id] = [...(record[id] ?? []), item];
}

/** Asks every question about one role, and adds the answers to `found`. */
export class Survey {
  private readonly ways: Way[] = [];

  constructor(
    private stranger: Stranger,
    private readonly found: Exposures,
  ) {}

  run(): void {
    const { stranger, found } = this;
    const { evaluator, world } = stranger;
    const { index } = world;
    for (const policy of index.graph.policies) {
      const table = index.table(tableIdOf(policy));
      if (table) this.ask(policy.id, () => this.check(policyGoals(policy, table, this.stranger)));
    }
    for (const view of index.graph.views) this.ask(view.id, () => this.check(viewGoals(view, this.stranger)));
    for (const routine of stranger.entryPoints) this.ask(routine.id, () => this.checkCall(routine));
    for (const table of index.graph.tables) {
      const triggers = index.triggers(table.id).flatMap((trigger) => index.routine(trigger.function) ?? []);
      const writer = triggers.find(
        (routine) => routine.security === 'definer' && world.ownership.usage.ofRoutine(routine).writes.size > 0,
      );
      if (writer && evaluator.isSubjectTo(table, evaluator.role))
        this.ask(writer.id, () => this.check(triggerGoals(table, this.stranger)));
    }
    const isFaulty = (action: Action): boolean =>
      action.kind === 'write' && found.policies[action.policy?.id ?? '']?.some(({ placement }) => placement) === true;
    const escalations = escalationsOf(this.ways, evaluator, isFaulty);
    found.escalations.push(...escalations);
    if (evaluator.persona === 'anonymous') return;
    const before = world.tooComplex.size;
    const member = world.attempt(index.graph.policies[0]?.id ?? '', () => promotionsOf(stranger), BUDGET * 10);
    for (const id of [...world.tooComplex].slice(before)) world.unfinished.add(id);
    const promotions = member
      ? escalationsOf([...member.ways, ...member.ejections], member.evaluator, () => false)
      : [];
    found.promotions.push(
      ...promotions.filter(
        ({ flaw }) =>
          !escalations.some((each) => each.flaw.objectId === flaw.objectId) &&
          !found.policies[flaw.objectId]?.some(({ command }) => command === flaw.command) &&
          !found.bypasses[flaw.objectId]?.some(({ table }) => table === flaw.table),
      ),
    );
    for (const table of index.graph.tables)
      found.privilegedColumns.push(...(world.attempt(table.id, () => privilegedColumnsOf(table, stranger)) ?? []));
  }

  /** What is too much to follow for a user with rows and steps of their own is still tried for one with none. */
  private ask(objectId: string, work: () => void): void {
    const { stranger, found } = this;
    const attempt = (): boolean | undefined =>
      withinBudget(BUDGET * 2, () => {
        work();
        return true;
      });
    if (!stranger.world.tooComplex.has(objectId) && attempt()) return;
    stranger.world.tooComplex.add(objectId);
    this.stranger = { ...stranger, evaluator: stranger.newcomer, steps: [] };
    attempt();
    this.stranger = stranger;
    if (!found.bypasses[objectId]) this.leaveUndecided(objectId, [TOO_COMPLEX]);
  }

  private leaveUndecided(objectId: string, reasons: readonly string[]): void {
    if (reasons.length === 0) return;
    const known = this.found.undecided.find((each) => each.objectId === objectId);
    if (known) known.reasons = [...new Set([...known.reasons, ...reasons])];
    else this.found.undecided.push({ objectId, reasons: [...new Set(reasons)] });
  }

  private check(goals: readonly Goal[]): void {
    const { stranger } = this;
    for (const goal of goals) {
      const { openings, undecided } = verdictOn(goal.when, stranger);
      const counted = openings.filter((opening) => this.counts(goal, opening));
      for (const opening of counted) this.record(goal, opening);
      const later = waysTo(goal, stranger);
      this.ways.push(...later.ways.filter((way) => !this.isIntroduction(way) && (!goal.call || counted.length === 0)));
      this.leaveUndecided(goal.through.id, [...undecided, ...later.undecided]);
    }
  }

  /** Of a table that is nobody's, the members of any tenant may well be meant to have every row. */
  private counts({ table }: Goal, { cause }: Opening): boolean {
    return cause !== 'membership' || this.stranger.world.isOwned(table);
  }

  private record(goal: Goal, opening: Opening): void {
    const { stranger, found } = this;
    const { id } = goal.through;
    if ('permissive' in goal.through) {
      add(found.policies, id, policyExposureOf(goal, opening, stranger));
      return;
    }
    const { role } = stranger.evaluator;
    const { cause, setting, model } = opening;
    const harm = harmOf(goal);
    const known = found.bypasses[id]?.find(
      (each) =>
        each.role === role && each.table === harm.table && each.command === harm.command && each.cause === cause,
    );
    if (!known)
      add(found.bypasses, id, { ...harm, role, cause, setting, step: describeGoal(goal, model, stranger.world) });
    else
      Object.assign(known, {
        columns: harm.columns && [...new Set([...(known.columns ?? []), ...harm.columns])],
        isMinor: known.isMinor && harm.isMinor,
      });
  }

  private checkCall(routine: Routine): void {
    const { stranger, found } = this;
    const { role } = stranger.evaluator;
    this.check(callGoals(routine, stranger));
    const { fault } = callDirectly(routine, stranger.evaluator).effects;
    if (fault && found.bypasses[routine.id]) found.faults[routine.id] = fault;
    for (const { when, argument, isDefiner, label } of dynamicGoals(routine, stranger)) {
      const { openings, undecided } = verdictOn(when, stranger);
      if (openings.length > 0 && argument !== undefined)
        add(found.injections, routine.id, { role, argument, isDefiner });
      else if (isDefiner && !found.injections[routine.id])
        this.leaveUndecided(routine.id, openings.length > 0 ? [label ?? 'SQL that it builds as it runs'] : undecided);
    }
  }

  /** Whoever adds a person to their own team or chat is meant to see that person's profile, and to write to them. */
  private isIntroduction({ goal: { table, command, placement }, steps, when }: Way): boolean {
    const { evaluator, world } = this.stranger;
    const isProfile =
      world.ownership.shapeOf(table).describesCaller &&
      world.ownership.shapeOf(table).users.some(({ column }) => isUniqueColumn(table, column));
    if (!placement && (command !== 'select' || !isProfile)) return false;
    const inOwnTenant = steps
      .flatMap(({ write }) => write ?? [])
      .map(({ table: written, after }): Formula => {
        const { links, users } = world.ownership.shapeOf(written);
        const parents = [...links.values()].filter(
          ({ kind }) =>
            kind === 'parent' || (kind === 'key' && users.filter(({ isCompared }) => isCompared).length === 1),
        );
        return after
          ? unless(
              and(
                namesSide(after, parents, 'caller', evaluator),
                any(users.map(({ column }) => isSide(after.get(column), 'victim', evaluator))),
              ),
              namesSide(after, parents, 'victim', evaluator),
            )
          : when;
      });
    return !isPossible(unless(when, any(inOwnTenant)));
  }
}
