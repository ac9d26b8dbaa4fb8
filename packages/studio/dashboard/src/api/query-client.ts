import { QueryClient } from '@tanstack/react-query';
import type { Revision } from '../../../src/protocol.js';

/** What an answer was made from. It is asked for again when one of them changes. */
export type Source = keyof Revision;

declare module '@tanstack/react-query' {
  interface Register {
    queryMeta: { sources: readonly Source[] };
  }
}

export const queryClient = new QueryClient({
  defaultOptions: {
    // The server is on this machine, so being offline is no reason to wait.
    queries: { networkMode: 'always', retry: false, staleTime: Number.POSITIVE_INFINITY, refetchOnWindowFocus: false },
    mutations: { networkMode: 'always' },
  },
});

export const refetchMadeFrom = (changed: readonly Source[]): Promise<void> =>
  queryClient.invalidateQueries({
    predicate: ({ meta }) => meta?.sources.some((source) => changed.includes(source)) ?? false,
  });
