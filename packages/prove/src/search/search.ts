import { getOrAdd } from '../collections.js';
import type { Outcome } from '../engine/engine.js';
import { USERS } from '../model/catalog.js';
import { ALICE, BOB, MALLORY, NINA, type Person } from '../world/people.js';
import { touchesVictim } from '../world/victim-pattern.js';
import { accountChanges, signUps } from './account-actions.js';
import { causeOf, type Step } from './action.js';
import { checkMember } from './check-member.js';
import { checkRead } from './check-reads.js';
import { checkWrites } from './check-writes.js';
import type { Client, Result } from './client.js';
import { hasConsent } from './consent.js';
import type { EntryPoint } from './entry-points.js';
import type { Hit, Path } from './hit.js';
import { searchNestedTenants } from './nested-tenants.js';
import { planFor } from './plan.js';
import { isHarmInState, otherRanks, otherVictimStates, type Premise } from './premises.js';
import { makePeopleOrdinary } from './privileged-rows.js';
import { findPublicReads } from './public-reads.js';
import { assignRanks, type Rank } from './ranks.js';
import { gains, keyOf } from './reach.js';
import { type State, stateAfter } from './state.js';

/** A first step as a stranger took it, and what came of it. */
export interface Trial {
  client: Client;
  step: Step;
  outcome: Outcome;
  hits: Hit[];
}

export interface SearchOptions {
  /** How many steps may come before the one that reaches the row. */
  maxDepth: number;
  /** Once this is true, no further sequence is begun. */
  isOutOfTime(): boolean;
  onProgress(message: string): void;
}

/** A breadth-first search over what callers can do. Each state is reached again by replaying its steps in a savepoint. */
export class Search {
  /** Every harmful path, in the order found. */
  readonly paths: Path[] = [];
  readonly trials: Trial[] = [];
  /** Attempts on the victim's rows that came to nothing. */
  readonly refusals: Omit<Path, 'hit'>[] = [];
  readonly notes: string[] = [];
  /** The objects through which some step had an effect that a later one could use. */
  readonly levers = new Set<string>();
  /** How many sequences were followed. */
  followed = 0;
  /** Those that there was no time for. */
  readonly unfinished: State[] = [];
  readonly #options: SearchOptions;
  #queue: State[] = [];
  #ranks: Rank[] = [];
  readonly #publicReasons = new Map<Client, Map<string, string>>();
  /** What a caller reaches without any earlier step, and whether that is excused. */
  readonly #baseline = new Map<string, boolean>();
  readonly #effects = new Set<string>();
  /** The states of the victim's rows in which a policy shows them to everyone. */
  readonly #published = new Set<Premise>();
  /** The others, in which a step may still show them: an entry that is for followers only. */
  #hiddenStates: Premise[] = [];
  readonly #provenRoots = new Set<string>();

  constructor(options: SearchOptions) {
    this.#options = options;
  }

  /** A caller with no identity. This must come first, since a setting that was once set is never unset again. */
  async startSignedOut(client: Client): Promise<void> {
    await this.#start(client, undefined);
  }

  async startSignedIn(client: Client, isFirst: boolean): Promise<void> {
    if (isFirst) {
      this.#options.onProgress('Measuring what each rank reaches');
      await makePeopleOrdinary(client);
      this.#ranks = await assignRanks(client);
    }
    const stranger = await this.#start(client, ALICE);
    for (const state of otherRanks(stranger, this.#ranks)) await this.#visit(state);

    const newcomer = this.#initial(client, NINA);
    const [plain, ...crafted] = client.world.model.tables.has(USERS)
      ? signUps(newcomer.actor, NINA, client.caller(NINA).choices)
      : [];
    const signedUp = plain && (await client.attempt(newcomer.actor, plain));
    if (signedUp && !signedUp.outcome.error) {
      const after = await stateAfter(newcomer, undefined, signedUp);
      if (after) this.#effects.add(this.#effectKey(after));
      await this.#visit({ ...(after ?? newcomer), steps: [signedUp.step], entries: client.entries });
    } else if (signedUp)
      this.notes.push(`Signing up fails, so no new user was tried: ${signedUp.outcome.error?.message}`);
    else await this.#visit(newcomer);
    for (const action of crafted) await this.#follow(newcomer, undefined, await client.attempt(newcomer.actor, action));

    const member = this.#initial(client, MALLORY);
    const isMember = client.world.rows.some(({ holder, table }) => holder === MALLORY && table.grantsAccess);
    if (!isMember) return;
    await this.#visit(member);
    this.paths.push(...(await searchNestedTenants(client)));
  }

  /** Follows the steps that had an effect, the shortest sequences first. */
  async finish(): Promise<void> {
    while (this.#queue.length > 0) {
      const level = this.#queue.sort((left, right) => Number(right.isAimed) - Number(left.isAimed));
      this.#queue = [];
      for (const [index, state] of level.entries()) {
        if (this.#provenRoots.has(rootKey(state.client, state.steps))) continue;
        if (this.#options.isOutOfTime()) this.unfinished.push(state);
        else {
          this.#options.onProgress(
            `Following sequences of ${state.steps.length + 1} steps: ${index + 1} of ${level.length}`,
          );
          await this.#visit(state);
        }
      }
    }
  }

  #initial(client: Client, person: Person | undefined): State {
    return {
      client,
      actor: client.actor(person),
      steps: [],
      learned: new Map(),
      made: [],
      entries: client.entries,
      effect: '',
      isAimed: false,
    };
  }

  async #start(client: Client, person: Person | undefined): Promise<State> {
    const state = this.#initial(client, person);
    this.#publicReasons.set(client, await findPublicReads(client, state.actor));
    await this.#visit(state);
    const varied = otherVictimStates(state).filter(({ entries }) => entries.length > 0);
    for (const each of varied) await this.#visit(each);
    this.#hiddenStates = varied.flatMap(({ premise }) => (premise && !this.#published.has(premise) ? premise : []));
    return state;
  }

  async #visit(state: State): Promise<void> {
    const { client, premise, steps, actor } = state;
    const isStart = steps.length === 0 && !premise;
    const found: Path[] = [];
    this.followed += Number(steps.length > 0);
    await client.after(premise ? [premise.sql] : [], steps, async () => {
      const ordered = planFor(state, this.#hiddenStates);
      for (const [index, { entry, action, actor: acting }] of ordered.entries()) {
        // Once a sequence has led somewhere, the probes are enough to show how far.
        if (causeOf(steps) && found.length > 0 && !action.isProbe) break;
        if (isStart && entry !== ordered[index - 1]?.entry)
          this.#options.onProgress(`Trying ${entry.id} as ${actor.person?.name ?? client.role}`);
        const result = await client.attempt(acting, action);
        const hits = await this.#check(state, entry, result);
        if (isStart && actor.person !== MALLORY && actor.person !== NINA) this.trials.push({ client, ...result, hits });
        if ((action.isAimed || actor.person === MALLORY) && !touchesVictim(client.world, result.outcome))
          this.refusals.push({ client, premise, steps: [...steps, { actor: acting, action }] });
        if (action.isAimed && result.step.action === action && result.outcome.changes.length > 0)
          this.levers.add(entry.id);
        const harms = hits.filter((hit) => this.#isNewHarm(state, entry, hit));
        found.push(...harms.map((hit) => ({ client, premise, steps: [...steps, result.step], hit })));
        const changesVictim = hits.some(
          ({ command, excuse, effect }) => !excuse && !effect && (command === 'update' || command === 'delete'),
        );
        if (
          acting === actor &&
          !changesVictim &&
          premise?.row.holder !== BOB &&
          !(actor.person === MALLORY && harms.length > 0)
        )
          await this.#follow(state, entry, result);
      }
      if (isStart && (actor.person === ALICE || !actor.person))
        for (const action of accountChanges(client.world, actor, client.caller(actor.person).choices))
          await this.#follow(state, undefined, await client.attempt(actor, action));
    });
    await this.#record(found);
  }

  async #check(state: State, entry: EntryPoint, result: Result): Promise<Hit[]> {
    const { client, steps, actor } = state;
    if (result.outcome.error) return [];
    if (actor.person === MALLORY) return checkMember(client, this.#ranks, entry, result);
    const reason = entry.table && !result.step.action.isReadBack && this.#publicReasons.get(client)?.get(entry.id);
    const reads = checkRead(client, entry, result, steps).map((hit) => (reason ? { ...hit, excuse: reason } : hit));
    return [...reads, ...(await checkWrites(client, entry, result))];
  }

  #isNewHarm(state: State, entry: EntryPoint, hit: Hit): boolean {
    const { client, premise, steps, actor } = state;
    const table = client.world.model.tables.get(hit.tableId);
    const who = actor.person === MALLORY ? 'member' : actor.person ? 'user' : 'visitor';
    const key = `${client.role} ${who} ${entry.id} ${hit.tableId} ${hit.command} ${hit.effect}`;
    const wasExcused = this.#baseline.get(key);
    if (wasExcused === false) return false;
    if (premise?.row.holder === BOB) {
      if (entry.table && hit.command === 'select') this.#published.add(premise);
      return !hit.excuse && isHarmInState(premise, entry, hit, this.#published.has(premise));
    }
    if (causeOf(steps) === undefined) {
      // What a tenant's rank allows on rows that belong to no user is for the project to say.
      const isExcused = hit.excuse !== undefined || (premise !== undefined && !table?.isOwned);
      this.#baseline.set(key, isExcused);
      return !isExcused;
    }
    // Those who share a tenant see each other's profiles and new rows, and an owner may add anyone to their own.
    if (
      state.hasEnrolledVictim &&
      (hit.command === 'select' ? table?.isPerPerson : hit.command === 'insert' || hit.effect)
    )
      return false;
    if (!table?.isOwned && wasExcused === undefined)
      return hit.command !== 'insert' && (entry.table !== undefined || !hit.excuse);
    return !hit.excuse && (table?.isOwned ?? false);
  }

  #effectKey({ client, actor, effect }: State): string {
    return `${client.role} ${actor.person?.side} ${effect}`;
  }

  async #follow(state: State, entry: EntryPoint | undefined, result: Result): Promise<void> {
    if (state.steps.length >= this.#options.maxDepth || state.hasEnrolledVictim) return;
    const next = await stateAfter(state, entry, result);
    if (!next) return;
    this.levers.add(result.step.action.objectId);
    if (this.#effects.has(this.#effectKey(next))) return;
    this.#effects.add(this.#effectKey(next));
    this.#queue.push(next);
  }

  async #record(found: readonly Path[]): Promise<void> {
    const consented = new Map<string, Promise<boolean>>();
    for (const path of found) {
      const cause = causeOf(path.steps.slice(0, -1));
      const key = `${(cause ?? path.steps.at(-1))?.action.sql}`;
      if (await getOrAdd(consented, key, () => hasConsent(path, this.#ranks))) continue;
      if (path.hit.mustGain && !(await gains(path))) continue;
      this.paths.push(path);
      if (cause) this.#provenRoots.add(rootKey(path.client, path.steps));
    }
  }
}

const rootKey = ({ role }: Client, steps: readonly Step[]): string => {
  const cause = causeOf(steps);
  return `${role} ${cause?.actor.person === MALLORY} ${cause && keyOf(cause.action)}`;
};
