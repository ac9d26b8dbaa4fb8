import type { Routine } from '@sbtools/schema';
import { secondThread } from '@sbtools/sdk/threads/job';

/**
 * Near the end of a fold, most functions are as they will stay. The second thread would idle until the audit, so it
 * is given those whose bodies the audit will need. A wrong guess costs only spare time.
 */
export async function offerRoutines(routines: readonly Routine[], apiRoles: readonly string[]): Promise<void> {
  const thread = secondThread();
  if (!thread?.isRunning) return;
  const isExposed = ({ security, returns, grants }: Routine): boolean =>
    security === 'definer' &&
    returns !== 'trigger' &&
    grants.some(({ grantee }) => grantee === 'public' || apiRoles.includes(grantee));
  const { useSpareTime } = await import('@sbtools/sdk/threads/spare-work');
  useSpareTime(thread, 'read-routine', routines.filter(isExposed));
}
