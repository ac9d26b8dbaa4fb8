import { getOrAdd } from '../collections.js';
import type { Outcome } from '../engine/engine.js';
import type { Privileges } from '../engine/privileges.js';
import { SECRETS } from '../model/catalog.js';
import type { Slot } from '../model/flows.js';
import type { TableModel } from '../model/model.js';
import { type Actor, actorOf } from '../world/actor.js';
import { type Choice, Choices, type Knowledge } from '../world/choices.js';
import { ALICE, DAVE, NINA, type Person } from '../world/people.js';
import type { Row } from '../world/row.js';
import type { Seed } from '../world/sample-values.js';
import type { World } from '../world/world.js';
import { type Action, type Step, statementOf } from './action.js';
import { type Caller, type EntryPoint, entryPointsOf } from './entry-points.js';

export interface Result {
  /** With the action that was run last, which may be a fallback. */
  step: Step;
  outcome: Outcome;
}

export const hadEffect = ({ output, changes }: Outcome): boolean => output !== '' || changes.length > 0;

export interface ClientOptions {
  apiSchemas: readonly string[];
  skipped: ReadonlyMap<string, unknown>;
  onObject?(id: string): void;
}

/** Makes requests as one API role. */
export class Client {
  readonly world: World;
  readonly role: string;
  readonly privileges: Privileges;
  readonly entries: EntryPoint[];
  /** The tables whose rows this role is meant to read, and the marks that it sees there. */
  readonly publicTables = new Set<string>();
  readonly publicMarks = new Set<string>();
  readonly #onObject: ClientOptions['onObject'];
  readonly #seed: Seed;

  constructor(world: World, role: string, privileges: Privileges, { apiSchemas, skipped, onObject }: ClientOptions) {
    this.#onObject = onObject;
    this.world = world;
    this.role = role;
    this.privileges = privileges;
    this.entries = entryPointsOf(world, privileges, apiSchemas).map((entry) =>
      skipped.has(entry.id) ? { ...entry, actions: () => [] } : entry,
    );
    this.#seed = world.newSeed(ALICE);
  }

  actor(person?: Person): Actor {
    return actorOf(this.world, this.role, person);
  }

  /** `learned` and `made` are what earlier steps showed and stored. */
  caller(person: Person | undefined, learned: Knowledge = new Map(), made: readonly Row[] = []): Caller {
    const { world } = this;
    const isOwn = ({ holder, table }: Row): boolean =>
      holder === person || (person === ALICE && holder === DAVE && !table.isPerPerson);
    const own = world.rows.filter(isOwn);
    const known = new Map<Slot, Choice[]>([...learned].map(([slot, choices]) => [slot, [...choices]]));
    // The name of a secret in the vault is no secret.
    for (const { table, values } of [...own, ...world.rows.filter((row) => row.table.id === SECRETS)])
      for (const { slot, name, use } of table.columns)
        if (use === 'content' && typeof values.get(name) === 'string' && (table.id !== SECRETS || name === 'name'))
          getOrAdd(known, slot, () => []).push({ text: values.get(name) });
    const seed = person === NINA ? { ...this.#seed, word: `${NINA.name}1` } : this.#seed;
    return {
      person,
      choices: new Choices(world, person, seed, known),
      ownRows: (table: TableModel) => [...made, ...own].filter((row) => row.table === table),
    };
  }

  /** Tries an action, and its fallbacks until one has an effect. Nothing is kept. */
  async attempt(actor: Actor, first: Action): Promise<Result> {
    this.#onObject?.(first.objectId);
    const run = async (action: Action): Promise<Result> => {
      const step = { actor, action };
      return { step, outcome: await this.world.engine.attempt(statementOf(this.world, step)) };
    };
    const initial = await run(first);
    let last = initial;
    for (let next = first.fallback; next && !hadEffect(last.outcome); next = next.fallback)
      if (next.onError === undefined || next.onError === last.outcome.error?.code) last = await run(next);
    const isRunaway = last.outcome.error?.code.startsWith('54');
    return hadEffect(last.outcome) || isRunaway ? last : initial;
  }

  /** Runs `work` after some steps, and undoes them. Gives nothing if one of them fails. */
  after<Value>(
    setup: readonly string[],
    steps: readonly Step[],
    work: () => Promise<Value>,
  ): Promise<Value | undefined> {
    const { engine } = this.world;
    const statements = [...setup.map((sql) => ({ sql })), ...steps.map((step) => statementOf(this.world, step))];
    if (statements.length === 0) return work();
    return engine.sandbox(async () => {
      for (const statement of statements) if ((await engine.apply(statement)).error) return undefined;
      return work();
    });
  }
}
