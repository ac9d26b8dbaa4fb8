import type { ProofWay } from '@sbtools/sdk';
import { getOrAdd, uniqueBy } from '../collections.js';
import { causeOf } from '../search/action.js';
import type { Path } from '../search/hit.js';
import type { World } from '../world/world.js';
import { checkedReplaySql } from './replay.js';
import { callerOf, describeHarm, describeStep } from './wording.js';

/** Prefers the path that shows most plainly what is at stake: data read, rather than a membership or a row added. */
function plainness({ client, hit, steps, premise }: Path): number {
  const table = client.world.model.tables.get(hit.tableId);
  const isData = !table?.grantsAccess && !table?.isTenant;
  return (
    Number(hit.command !== 'insert') * 8 +
    Number(isData) * 4 +
    Number(hit.command === 'select') * 2 -
    Number(premise !== undefined) -
    steps.length / 4
  );
}

/** One path for each first step's object and command, with all the paths that begin so. */
export function groupPaths(paths: readonly Path[]): { best: Path; all: Path[] }[] {
  const groups = new Map<string, Path[]>();
  for (const path of paths) {
    const { actor, action } = causeOf(path.steps) ?? {};
    getOrAdd(
      groups,
      `${actor?.role} ${actor && callerOf(actor)} ${action?.objectId} ${action?.command}`,
      () => [],
    ).push(path);
  }
  return [...groups.values()].map((all) => ({
    all,
    best: all.reduce((best, path) => (plainness(path) > plainness(best) ? path : best)),
  }));
}

export async function waysOf(world: World, paths: readonly Path[]): Promise<ProofWay[]> {
  const ways: ProofWay[] = [];
  for (const { best, all } of groupPaths(paths)) {
    const cause = causeOf(best.steps);
    if (!cause) continue;
    const reaches = [best, ...all].map(({ hit }) => ({ objectId: hit.tableId, command: hit.command }));
    ways.push({
      role: cause.actor.role,
      caller: callerOf(cause.actor),
      objectId: cause.action.objectId,
      command: cause.action.command,
      harm: describeHarm(world.model, best.hit),
      steps: [...(best.premise ? [best.premise.text] : []), ...best.steps.map(describeStep)],
      reaches: uniqueBy(reaches, ({ objectId, command }) => `${objectId} ${command}`),
      sql: await checkedReplaySql(world, best),
    });
  }
  return ways;
}
