import { excludedIds, SCOPE_FILE, type Scope } from '@sbtools/sdk';
import { type Sorted, suppress } from './sorted.js';

/** An excluded table takes its columns, policies and triggers with it. */
export function applyExclusions(sorted: Sorted, scope: Scope): Sorted {
  const excluded = excludedIds(scope);
  return suppress(sorted, 'scope', ({ objectId = '' }) => {
    const id = excluded.find((each) => objectId === each || objectId.startsWith(`${each}.`));
    return id && `${id} is excluded in ${SCOPE_FILE}`;
  });
}
