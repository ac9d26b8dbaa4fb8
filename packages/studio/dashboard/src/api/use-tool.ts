import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query';
import { createStore, useStorePart } from '../lib/store.js';
import type { Source } from './query-client.js';
import { runTool } from './run-tool.js';
import type { ToolId, ToolInput, ToolOutput } from './tools.js';

export type Query<Data> = UseQueryResult<Data> & { progress?: string };

interface Options {
  sources: readonly Source[];
  enabled?: boolean;
  /** Shows the answer to the last input while the next is on its way. */
  keepPrevious?: boolean;
  /** It may replay the whole history, so time passing is no reason to run it again. */
  costly?: boolean;
}

/** Others can change a database without touching a file, so what was read from one goes stale. */
const DATABASE_STALE_MS = 30_000;

/** The last progress message of each running query. Several components can wait on one. */
const progressByQuery = createStore<ReadonlyMap<string, string | undefined>>(new Map());

/** The result of a tool that only reads. */
export function useTool<Id extends ToolId>(id: Id, input: ToolInput<Id>, options: Options): Query<ToolOutput<Id>> {
  const { sources, enabled, keepPrevious, costly } = options;
  const key = JSON.stringify([id, input]);
  const report = (message?: string): void => progressByQuery.set(new Map(progressByQuery.get()).set(key, message));
  const query = useQuery({
    queryKey: [id, input],
    queryFn: ({ signal }) =>
      runTool(id, input, { signal, onEvent: (event) => event.type === 'progress' && report(event.message) }).finally(
        () => progressByQuery.get().has(key) && report(),
      ),
    meta: { sources },
    enabled,
    placeholderData: keepPrevious ? keepPreviousData : undefined,
    ...(sources.includes('database') && !costly && { staleTime: DATABASE_STALE_MS, refetchOnWindowFocus: true }),
  });
  return { ...query, progress: useStorePart(progressByQuery, (all) => all.get(key)) };
}
