import { recall, remember } from '../../../lib/storage.js';
import { createStore, type Store } from '../../../lib/store.js';

export interface Draft {
  sql: string;
  /** The hash of the file that was edited. */
  baseHash: string;
}

/** Unsaved edits by path. They outlast a change of page and a reload, and closing the tab asks first. */
export const drafts: Store<ReadonlyMap<string, Draft>> = createStore<ReadonlyMap<string, Draft>>(
  new Map(JSON.parse(recall('drafts', 'sessionStorage') ?? '[]')),
);

export function setDraft(path: string, draft: Draft | undefined): void {
  const next = new Map(drafts.get());
  if (draft) next.set(path, draft);
  else next.delete(path);
  drafts.set(next);
  remember('drafts', JSON.stringify([...next]), 'sessionStorage');
}

window.addEventListener('beforeunload', (event) => {
  if (drafts.get().size > 0) event.preventDefault();
});
