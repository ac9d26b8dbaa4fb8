import type { Routine } from '@sbtools/schema';
import { secondThread } from '@sbtools/sdk/threads/job';
import type { FoldState } from '../state/fold-state.js';

/** The input of the job `read-routine`. */
export interface OfferedRoutine {
  routine: Routine;
  /** The first thread needs it too, since it audits the policies. */
  isForPolicies: boolean;
}

/**
 * Near the end of a fold, most functions are as they will stay. The second thread would idle until the audits, so it
 * is given those whose bodies they will need. A wrong guess costs only spare time.
 */
export async function offerRoutines(state: FoldState, { withPolicies }: { withPolicies: boolean }): Promise<void> {
  const thread = secondThread();
  if (!thread?.isRunning) return;
  const { store, settings } = state;
  const isExposed = ({ security, returns, grants }: Routine): boolean =>
    security === 'definer' &&
    returns !== 'trigger' &&
    grants.some(({ grantee }) => grantee === 'public' || settings.apiRoles?.includes(grantee));
  const forPolicies = withPolicies ? calledByPolicies(state) : new Set<Routine>();
  const routines = new Set([...forPolicies, ...store.all('function').filter(isExposed)]);
  const offered = [...routines].map(
    (routine): OfferedRoutine => ({ routine, isForPolicies: forPolicies.has(routine) }),
  );
  (await import('@sbtools/sdk/threads/spare-work')).useSpareTime(thread, 'read-routine', offered);
}

const LIKELY_CALL = /\b\w{1,63}(?="?\()/g;

function calledByPolicies({ store }: FoldState): Set<Routine> {
  const dependencies = store.all('policy').flatMap(({ dependsOn = [] }) => dependsOn);
  const called = new Set(dependencies.map(({ id }) => store.get('function', id)).filter((each) => each !== undefined));
  for (const { body } of called)
    for (const name of new Set(body.match(LIKELY_CALL)))
      for (const callee of store.find('name', name, 'function')) called.add(callee);
  return called;
}
