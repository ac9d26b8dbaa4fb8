import type { SchemaGraph } from '@sbtools/schema';
import { type CacheStore, contentCache, type FoldNote, type Settings } from '@sbtools/sdk';
import { loadParser } from '@sbtools/sql/text';
import { World } from './evaluate/world.js';
import { type Exposures, noExposures, Survey, shareScopes } from './exposures.js';
import { Ownership } from './ownership/ownership.js';
import { createReader, type ReadText } from './reader.js';
import { SchemaIndex } from './schema-index.js';
import { isCallable } from './search/entry-points.js';
import { type Caller, Stranger } from './stranger.js';

/** A schema as the history leaves it, and what its API roles can reach. Each answer is worked out when first asked for. */
export class Audit {
  readonly graph: SchemaGraph;
  readonly callers: Caller[];
  private knownWorld?: World;
  private knownExposures?: Exposures;
  private readonly strangers = new Map<Caller, Stranger>();

  constructor(
    readonly index: SchemaIndex,
    readonly notes: FoldNote[],
  ) {
    this.graph = index.graph;
    this.callers = index.settings.apiRoles.map((role) => ({
      role,
      isAnonymous: /anon/.test(role),
      privileges: index.privilegesOf(role),
    }));
  }

  get ownership(): Ownership {
    return this.world.ownership;
  }

  get exposures(): Exposures {
    if (!this.knownExposures) {
      this.knownExposures = noExposures();
      for (const caller of this.callers) new Survey(this.strangerOf(caller), this.knownExposures).run();
      shareScopes(this.knownExposures);
    }
    return this.knownExposures;
  }

  strangerOf(caller: Caller): Stranger {
    const stranger = this.strangers.get(caller) ?? new Stranger(this.world, caller);
    this.strangers.set(caller, stranger);
    return stranger;
  }

  private get world(): World {
    const { index, graph, callers } = this;
    const isEntryPoint = (routine: SchemaGraph['functions'][number]): boolean =>
      isCallable(routine) && callers.some(({ privileges }) => privileges.onFunction(routine));
    this.knownWorld ??= new World(index, new Ownership(index, graph.functions.filter(isEntryPoint)));
    return this.knownWorld;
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
  const result = work(new Audit(new SchemaIndex(graph, settings, createReader(texts, await loadParser())), notes));
  texts.save();
  return result;
}
