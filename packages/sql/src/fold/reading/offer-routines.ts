import type { Routine } from '@sbtools/schema';
import { secondThread } from '@sbtools/sdk/threads/job';
import { useSpareTime } from '@sbtools/sdk/threads/spare-work';

/**
 * Near the end of a fold, most functions are as they will stay. The second thread would idle until the audit, so it
 * is given those whose bodies the audit will need. A wrong guess costs only spare time.
 */
export function offerRoutines(routines: readonly Routine[], apiRoles: readonly string[]): void {
  const thread = secondThread();
  const isExposed = ({ security, returns, grants }: Routine): boolean =>
    security === 'definer' &&
    returns !== 'trigger' &&
    grants.some(({ grantee }) => grantee === 'public' || apiRoles.includes(grantee));
  if (thread) useSpareTime(thread, 'read-routine', routines.filter(isExposed));
}
