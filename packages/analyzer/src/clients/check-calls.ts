import { type Api, checkRequest, type Problem, type Request } from '@sbtools/clients';
import { schemaGraph } from '@sbtools/schema';
import { privilegesOf } from '@sbtools/schema/access';
import { contentCache, type Settings } from '@sbtools/sdk';
import type { FoldState } from '@sbtools/sql/fold';
import { type FoldContext, HistoryWalk } from '../history-fold.js';
import { keyOf } from '../inputs.js';
import { withoutPlaces } from './without-places.js';

/** `brokenBy` is the migration after which the call stopped working. Without it, it never worked. */
export type BlamedProblem = Problem & { brokenBy?: string; isFallback?: boolean };

export function apiOf({ store, catalog }: FoldState, { apiRoles }: Settings): Api {
  const graph = schemaGraph({ roles: store.all('role'), schemas: store.all('schema') });
  return {
    catalog,
    hasBucket: (id) => store.get('bucket', id) !== undefined,
    removedBy: (id) => store.get('tombstone', id)?.at.file,
    users: apiRoles.map((role) => privilegesOf(graph, role)),
    service: privilegesOf(graph, 'service_role'),
  };
}

interface Suspect {
  request: Request;
  problem: Problem;
  /** The keys of all of the request's problems today. */
  today: Set<string>;
  /** How many migrations had run when it last worked. */
  workedAfter?: number;
}

const problemKey = ({ code, objectId }: Problem): string => `${code} ${objectId}`;

/** What is wrong with some requests in the final schema, each with the migration that broke it. */
export async function checkCalls(
  requests: readonly Request[],
  final: FoldState,
  context: FoldContext,
): Promise<BlamedProblem[]> {
  const api = apiOf(final, context.inputs.settings);
  const suspects = requests.flatMap((request): Suspect[] => {
    const { problems } = checkRequest(request, api);
    const today = new Set(problems.map(problemKey));
    return problems.map((problem) => ({ request, problem, today }));
  });
  if (suspects.length > 0) await blame(suspects, context);
  return suspects.map(({ request, problem, workedAfter }) => ({
    ...problem,
    isFallback: request.isFallback && requests.some((other) => isFirstTryOf(request, other, api)),
    brokenBy:
      workedAfter === undefined
        ? problem.mayBeByHand
          ? api.removedBy(problem.objectId)
          : undefined
        : context.history.migrations[workedAfter]?.path,
  }));
}

/** A fallback that fails does no harm while the call that it stands in for works. */
const isFirstTryOf = ({ name, command, at }: Request, other: Request, api: Api): boolean =>
  !other.isFallback &&
  other.name === name &&
  other.command === command &&
  other.at.file === at.file &&
  other.at.line < at.line &&
  checkRequest(other, api).problems.length === 0;

/** Looks in the migrations after the checkpoint first. Going through the older ones is slow, so what it finds is stored. */
async function blame(suspects: Suspect[], context: FoldContext): Promise<void> {
  const watch = (some: Suspect[]) => (state: FoldState, count: number) => {
    const api = apiOf(state, context.inputs.settings);
    for (const suspect of some) {
      const key = problemKey(suspect.problem);
      const isInTheWay = (other: Problem): boolean =>
        problemKey(other) === key || (other.isBlocking === true && !suspect.today.has(problemKey(other)));
      if (!checkRequest(suspect.request, api).problems.some(isInTheWay)) suspect.workedAfter = count;
    }
  };
  const walk = new HistoryWalk(context);
  await walk.afterCheckpoint(watch(suspects));
  if (!walk.checkpointKey) return;

  const cache = contentCache<number | null>(context.store, 'broken-calls');
  const cacheKey = ({ request, problem }: Suspect): string =>
    keyOf([walk.checkpointKey, withoutPlaces(request), problemKey(problem)]);
  const older = suspects.filter(({ workedAfter }) => workedAfter === undefined);
  const unknown = older.filter((suspect) => cache.get(cacheKey(suspect)) === undefined);
  if (unknown.length > 0) await walk.untilCheckpoint(watch(unknown));
  for (const suspect of unknown) cache.set(cacheKey(suspect), suspect.workedAfter ?? null);
  for (const suspect of older) suspect.workedAfter = cache.get(cacheKey(suspect)) ?? undefined;
  cache.save();
}
