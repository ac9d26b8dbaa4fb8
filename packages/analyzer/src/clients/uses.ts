import type { ClientRole, Place, Use } from '@sbtools/clients';
import type { Analyzer } from '../analyzer.js';

export type ClientUse = Omit<Use, 'at'> & Place & { role: ClientRole };

/** Each table, column, function and bucket that the application's calls use, once for each place. */
export async function usesOf(analyzer: Analyzer): Promise<ClientUse[]> {
  const [{ checkRequest }, { apiOf }] = await Promise.all([import('@sbtools/clients'), import('./check-calls.js')]);
  const api = apiOf((await analyzer.folded()).state, analyzer.inputs.settings);
  const uses = (await analyzer.calls()).requests.flatMap((request) =>
    checkRequest(request, api).uses.map(({ at, ...use }): ClientUse => ({ ...use, ...at, role: request.role })),
  );
  return [...new Map(uses.map((use) => [JSON.stringify(use), use])).values()];
}
