import type { ProofCall } from '@sbtools/sdk';
import { unique } from '../collections.js';
import { identifiesCaller, USER_EMAIL, USER_ID } from '../model/flows.js';
import type { Client } from '../search/client.js';
import type { EntryPoint } from '../search/entry-points.js';
import type { Search } from '../search/search.js';

/** The search varies ids and labels, one label of the victim's at a time. Code that tests anything else may behave otherwise. */
function testsOnlyWhatIsVaried({ world: { model } }: Client, { usage }: EntryPoint): boolean {
  const tested = [...usage.slots].filter((slot) => {
    const { compared, tested: constants, isOrdered, isNullTested } = model.flows.of(slot);
    return compared.size + constants.size > 0 || isOrdered || isNullTested;
  });
  const columns = [...usage.slots].flatMap((slot) => model.columns.get(slot) ?? []);
  const states = columns.filter(({ use, slot }) => use === 'label' && !model.tableOf.get(slot)?.grantsAccess);
  const isUnvaried = (slot: string): boolean => {
    const column = model.columns.get(slot);
    if (!column) return identifiesCaller(slot) && slot !== USER_ID && slot !== USER_EMAIL;
    return (
      column.use === 'content' ||
      (column.use === 'structured' && column.family === 'json') ||
      (column.use === 'link' && column.nullable && Boolean(model.flows.of(slot).isNullTested))
    );
  };
  return !usage.isDynamic && states.length <= 1 && !tested.some(isUnvaried);
}

/** The objects that were searched so thoroughly, and gave so little, that a suspicion about them is refuted. */
export function clearedObjects(clients: readonly Client[], search: Search, verdicts: readonly ProofCall[]): string[] {
  if (search.unfinished.length > 0 || search.notes.length > 0) return [];
  const doubtful = new Set([
    ...search.levers,
    ...search.paths.flatMap(({ steps }) => steps.map(({ action }) => action.objectId)),
    ...verdicts
      .filter((each) => each.outcome === 'untested' || (each.outcome === 'open' && !('command' in each)))
      .map(({ objectId }) => objectId),
  ]);
  const entries = clients.flatMap((client) =>
    client.entries.filter((entry) => entry.table?.isOwned !== false && testsOnlyWhatIsVaried(client, entry)),
  );
  const restsOnDoubt = ({ usage }: EntryPoint): boolean =>
    [...usage.reads].some((id) => clients[0]?.world.problems.has(id) || search.levers.has(id));
  return unique(entries.filter((entry) => !doubtful.has(entry.id) && !restsOnDoubt(entry)).map(({ id }) => id)).sort();
}
