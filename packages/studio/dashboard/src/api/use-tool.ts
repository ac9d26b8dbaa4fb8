import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { ProjectInfo } from '../../../src/protocol.js';
import { createStore, useStorePart } from '../lib/store.js';
import { queryClient, type Source } from './query-client.js';
import { type ProgressEvent, runTool } from './run-tool.js';
import type { ToolId, ToolInput, ToolOutput } from './tools.js';

/** What a tool says beside its result. */
interface ToolMessages {
  progress?: string;
  warnings?: readonly string[];
}

export type Query<Data> = UseQueryResult<Data> &
  ToolMessages & {
    /** What `data` was made from has changed since. */
    isOutdated?: boolean;
  };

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

/** Apart from the components, since several can wait on one query. */
const messagesByQuery = createStore<ReadonlyMap<string, ToolMessages>>(new Map());

async function runWithToolMessages<Id extends ToolId>(
  id: Id,
  input: ToolInput<Id>,
  signal: AbortSignal,
): Promise<ToolOutput<Id>> {
  const key = JSON.stringify([id, input]);
  const warnings: string[] = [];
  function report(messages: ToolMessages): void {
    const all = messagesByQuery.get();
    messagesByQuery.set(new Map(all).set(key, { ...all.get(key), ...messages }));
  }
  function onEvent(event: ProgressEvent): void {
    if (event.type === 'progress') report({ progress: event.message });
    else if (event.type === 'warn') warnings.push(event.message);
  }
  try {
    return await runTool(id, input, { signal, onEvent });
  } finally {
    if (!signal.aborted) report({ progress: undefined, warnings });
  }
}

/** The result of a tool that only reads. */
export function useTool<Id extends ToolId>(id: Id, input: ToolInput<Id>, options: Options): Query<ToolOutput<Id>> {
  const { sources, enabled, keepPrevious, costly } = options;
  // Opening the embedded database takes seconds, and moving between pages does not change it.
  const isEmbedded = queryClient.getQueryData<ProjectInfo>(['/project'])?.target.embedded === true;
  const query = useQuery({
    queryKey: [id, input],
    queryFn: ({ signal }) => runWithToolMessages(id, input, signal),
    meta: { sources },
    enabled,
    placeholderData: keepPrevious ? keepPreviousData : undefined,
    ...(sources.includes('database') && !costly && { staleTime: DATABASE_STALE_MS, refetchOnWindowFocus: true }),
    ...(sources.includes('database') &&
      isEmbedded && {
        gcTime: Number.POSITIVE_INFINITY,
        refetchOnMount: ({ state }: { state: { isInvalidated: boolean } }) => state.isInvalidated,
      }),
  });
  const isOutdated = query.isFetching && queryClient.getQueryState([id, input])?.isInvalidated;
  return { ...query, isOutdated, ...useStorePart(messagesByQuery, (all) => all.get(JSON.stringify([id, input]))) };
}
