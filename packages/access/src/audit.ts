import type { Routine, SchemaGraph, Table } from '@sbtools/schema';
import { type CacheStore, contentCache, type FoldNote, noStore, type Settings } from '@sbtools/sdk';
import { loadParser } from '@sbtools/sql/text';
import { World } from './evaluate/world.js';
import { type Exposures, mergeExposures, noExposures, reportUnfinished, Survey, shareScopes } from './exposures.js';
import { Ownership, type Shape } from './ownership/ownership.js';
import { keyOf, partsOf } from './parts.js';
import { createReader, type ReadText } from './reader.js';
import { SchemaIndex } from './schema-index.js';
import { isCallable } from './search/entry-points.js';
import { type Caller, Stranger } from './stranger.js';

const STORED_ANSWERS = 4;
/** With fewer policies and functions than this, the search takes about as long as a keystroke. */
const FEW_OBJECTS = 60;

/** Tables and code that can be analysed without the rest of the schema. */
class Part {
  private knownWorld?: World;
  private knownKey?: string;
  private readonly strangers = new Map<Caller, Stranger>();

  constructor(
    readonly index: SchemaIndex,
    private readonly callers: readonly Caller[],
  ) {}

  get world(): World {
    const { index, callers } = this;
    const isEntryPoint = (routine: Routine): boolean =>
      isCallable(routine) && callers.some(({ privileges }) => privileges.onFunction(routine));
    this.knownWorld ??= new World(index, new Ownership(index, index.graph.functions.filter(isEntryPoint)));
    return this.knownWorld;
  }

  /** A part sees nothing but its own index, so the hash of that is the whole key. */
  get key(): string {
    this.knownKey ??= keyOf(this.index);
    return this.knownKey;
  }

  strangerOf(caller: Caller): Stranger {
    const stranger = this.strangers.get(caller) ?? new Stranger(this.world, caller);
    this.strangers.set(caller, stranger);
    return stranger;
  }

  survey(): Exposures {
    const found = noExposures();
    for (const caller of this.callers) new Survey(this.strangerOf(caller), found).run();
    shareScopes(found);
    reportUnfinished(this.world, found);
    return found;
  }
}

/** A schema as the history leaves it, and what its API roles can reach. Each answer is worked out when first asked for. */
export class Audit {
  readonly graph: SchemaGraph;
  readonly callers: Caller[];
  private knownParts?: [connected: Part, separate: Part];
  private knownExposures?: Exposures;
  /** The search ran, so all the code that it needs has been read. */
  hasSearched = false;

  constructor(
    readonly index: SchemaIndex,
    readonly notes: FoldNote[],
    private readonly store: CacheStore,
  ) {
    this.graph = index.graph;
    this.callers = index.settings.apiRoles.map((role) => ({
      role,
      isAnonymous: /anon/.test(role),
      privileges: index.privilegesOf(role),
    }));
  }

  get exposures(): Exposures {
    const [connected, separate] = this.parts;
    this.knownExposures ??=
      this.callers.length > 0 ? mergeExposures(this.storedSurvey(connected), separate.survey()) : noExposures();
    return this.knownExposures;
  }

  /** Whether `exposures` would have to search a large schema afresh. */
  get needsLongSearch(): boolean {
    const [connected] = this.parts;
    const { policies, functions } = connected.index.graph;
    const isLarge = this.callers.length > 0 && policies.length + functions.length >= FEW_OBJECTS;
    return isLarge && this.store.read('exposures', connected.key) === undefined;
  }

  /** Without a table, that of the functions and views. */
  ownershipOf(table?: Table): Ownership {
    return this.partOf(table).world.ownership;
  }

  shapeOf(table: Table): Shape {
    return this.ownershipOf(table).shapeOf(table);
  }

  strangerOf(caller: Caller, table?: Table): Stranger {
    return this.partOf(table).strangerOf(caller);
  }

  private get parts(): [connected: Part, separate: Part] {
    const { index, callers } = this;
    this.knownParts ??= partsOf(index).map((graph) => new Part(index.over(graph), callers)) as [Part, Part];
    return this.knownParts;
  }

  private partOf(table: Table | undefined): Part {
    const [connected, separate] = this.parts;
    return table && separate.index.graph.tables.includes(table) ? separate : connected;
  }

  private storedSurvey(part: Part): Exposures {
    if (this.store === noStore) return part.survey();
    const { key } = part;
    const stored = this.store.read('exposures', key);
    this.hasSearched = stored === undefined;
    if (stored) return JSON.parse(stored.toString());
    const found = part.survey();
    this.store.write('exposures', [Buffer.from(JSON.stringify(found))], key, { keep: STORED_ANSWERS });
    return found;
  }
}

export interface AuditOptions {
  graph: SchemaGraph;
  notes: FoldNote[];
  settings: Settings;
  store: CacheStore;
  /** Of its entries in the store. */
  name: string;
}

export async function withAudit<Result>(
  { graph, notes, settings, store, name }: AuditOptions,
  work: (audit: Audit) => Result,
): Promise<Result> {
  const texts = contentCache<ReadText>(store, name);
  const audit = new Audit(new SchemaIndex(graph, settings, createReader(texts, await loadParser())), notes, store);
  const result = work(audit);
  // The text behind a stored answer was not asked for, and is needed again once that answer is stale.
  texts.save({ keepUnused: !audit.hasSearched });
  return result;
}
