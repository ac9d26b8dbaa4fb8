import { type CacheStore, hashContent } from '@sbtools/sdk';
import type { Basis } from './evaluate/memo.js';
import type { World } from './evaluate/world.js';

interface Stored {
  /** Each is a part of the schema with its hash, or the places of earlier entries. */
  bases: ([read: string, hash: string] | number[])[];
  answers: [question: string, [basis: number, answer: unknown]][];
}

/** The audits of one run look at many of the same objects. */
const objectHashes = new WeakMap<object, string>();

function hashOfObject(object: object): string {
  const hash = objectHashes.get(object) ?? hashContent(JSON.stringify(object)).slice(-24);
  objectHashes.set(object, hash);
  return hash;
}

/** The costly questions of an audit. An answer from the last run stands while all that it looked at is the same. */
export class Answers {
  /** What every answer depends on. */
  private readonly common: string;
  private readonly stored: Map<string, [basis: number, answer: unknown]>;
  /** The stored bases that still hold. */
  private readonly standing: (Basis | undefined)[] = [];
  private readonly hashes = new Map<string, string>();
  private readonly given = new Map<string, { basis: Basis; answer: unknown }>();
  private hasNew = false;
  hasRecalled = false;

  constructor(
    private readonly store: CacheStore,
    private readonly name: string,
    private readonly world: World,
  ) {
    const { graph, settings } = world;
    this.common = JSON.stringify([settings, graph.migrationRole, graph.roles, graph.schemas]);
    const bytes = store.read(name, this.common);
    const stored: Stored | undefined = bytes && JSON.parse(bytes.toString());
    this.stored = new Map(stored?.answers);
    for (const entry of stored?.bases ?? []) this.standing.push(this.standingOf(entry));
  }

  /** `work` must give plain JSON, with null for nothing, and get all that it looks at from the world. */
  recall<Answer>(question: string, work: () => Answer): Answer {
    const known = this.given.get(question);
    if (known) return known.answer as Answer;
    const [place = -1, answer] = this.stored.get(question) ?? [];
    const basis = this.standing[place];
    if (basis) {
      this.hasRecalled = true;
      this.given.set(question, { basis, answer });
      return answer as Answer;
    }
    const step = this.world.memo.step(undefined, work);
    this.hasNew = true;
    this.given.set(question, { basis: step, answer: step.result });
    return step.result as Answer;
  }

  save(): void {
    if (!this.hasNew) return;
    const bases: Stored['bases'] = [];
    const places = new Map<Basis, number>();
    const placeOf = (basis: Basis): number => {
      const place =
        places.get(basis) ??
        bases.push('read' in basis ? [basis.read, this.hashOf(basis.read)] : basis.basis.map(placeOf)) - 1;
      places.set(basis, place);
      return place;
    };
    const answers = [...this.given].map(([question, { basis, answer }]) => [
      question,
      [placeOf(basis), answer ?? null],
    ]);
    this.store.write(this.name, [Buffer.from(JSON.stringify({ bases, answers }))], this.common);
  }

  private standingOf(entry: Stored['bases'][number]): Basis | undefined {
    const [read, hash] = entry;
    if (typeof read === 'string') return this.hashOf(read) === hash ? { read } : undefined;
    const basis = (entry as number[]).map((place) => this.standing[place]);
    return basis.every((each) => each !== undefined) ? { basis } : undefined;
  }

  private hashOf(read: string): string {
    const hash = this.hashes.get(read) ?? [this.world.partAt(read) ?? []].flat().map(hashOfObject).join();
    this.hashes.set(read, hash);
    return hash;
  }
}
