import type { Revision } from '../../../src/protocol.js';
import { createStore, type Store } from '../lib/store.js';
import { refetchMadeFrom, type Source } from './query-client.js';
import { hasCode, request } from './request.js';

const POLL_INTERVAL_MS = 1000;
const SOURCES: readonly Source[] = ['files', 'intent', 'proof', 'database'];

/** `connecting` and `signed-out` last only until the first answer; after it, a failure is `lost` or `restarted`. */
export type Connection = 'connecting' | 'signed-out' | 'connected' | 'lost' | 'restarted';

export const connection: Store<Connection> = createStore<Connection>('connecting');

let seen: Revision | undefined;

/** Asks again for whatever was made from files that have changed, or from `alsoChanged`. */
export async function catchUp(alsoChanged: readonly Source[] = []): Promise<void> {
  try {
    const revision = await request<Revision>('/revision');
    const wasAway = connection.get() !== 'connected';
    const changed = SOURCES.filter((source) => wasAway || seen?.[source] !== revision[source]);
    seen = revision;
    void refetchMadeFrom([...changed, ...alsoChanged]);
    connection.set('connected');
  } catch (error) {
    const isRefused = hasCode(error, 'UNAUTHORIZED');
    connection.set(seen ? (isRefused ? 'restarted' : 'lost') : 'signed-out');
  }
}

/** Polls while the tab is visible. Unlike an event stream, that holds none of the six connections a browser allows. */
export async function followDisk(): Promise<never> {
  for (;;) {
    if (!document.hidden || !seen) await catchUp();
    await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL_MS));
  }
}
