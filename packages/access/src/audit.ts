import type { SchemaGraph } from '@sbtools/schema';
import type { FoldNote, Project } from '@sbtools/sdk';
import { openCache } from '@sbtools/sdk/cache';
import { Answers } from './answers.js';
import { Evaluator } from './evaluate/evaluator.js';
import { World } from './evaluate/world.js';
import { type ReadText, withReader } from './reader.js';

/** A schema as the history leaves it, with a stranger for each API role. */
export interface Audit {
  graph: SchemaGraph;
  world: World;
  callers: Evaluator[];
  notes: FoldNote[];
  answers: Answers;
}

/** `name` is that of the cache. `work` may be run twice, and must have no side effects. */
export async function withAudit<Result>(
  project: Pick<Project, 'cacheDir' | 'settings'>,
  name: string,
  graph: SchemaGraph,
  notes: FoldNote[],
  work: (audit: Audit) => Result,
): Promise<Result> {
  const settings = project.settings();
  const texts = openCache<ReadText>(project, name);
  const { result, answers } = await withReader(texts, (reader) => {
    const world = new World(graph, settings, reader);
    const callers = settings.apiRoles.map((role) => new Evaluator(world, role));
    const answers = new Answers(project, `${name}-answers`, world);
    return { result: work({ graph, world, notes, callers, answers }), answers };
  });
  answers.save();
  // The text behind a recalled answer was not asked for, and is needed again once that answer is stale.
  texts.save({ keepUnused: answers.hasRecalled });
  return result;
}
