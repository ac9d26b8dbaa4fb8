import type { SchemaGraph } from '@sbtools/schema';
import { type CacheStore, contentCache, type FoldNote, type Settings } from '@sbtools/sdk';
import { loadParser } from '@sbtools/sql/text';
import { Answers } from './answers.js';
import { Evaluator } from './evaluate/evaluator.js';
import { World } from './evaluate/world.js';
import { createReader, type ReadText } from './reader.js';

/** A schema as the history leaves it, with a stranger for each API role. */
export interface Audit {
  graph: SchemaGraph;
  world: World;
  callers: Evaluator[];
  notes: FoldNote[];
  answers: Answers;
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
  const reader = createReader(texts, await loadParser());
  const world = new World(graph, settings, reader);
  const callers = settings.apiRoles.map((role) => new Evaluator(world, role));
  const answers = new Answers(store, `${name}-answers`, world);
  const result = work({ graph, world, notes, callers, answers });
  answers.save();
  // The text behind a recalled answer was not asked for, and is needed again once that answer is stale.
  texts.save({ keepUnused: answers.hasRecalled });
  return result;
}
