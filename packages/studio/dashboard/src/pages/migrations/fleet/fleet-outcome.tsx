import { groupBy } from '@sbtools/sdk/group-by';
import type { ReactNode } from 'react';
import type { ToolOutput } from '../../../api/tools.js';
import { listed, plural } from '../../../lib/format.js';
import { Notice } from '../../../ui/notice.js';
import { FleetBar } from './targets.js';

const LISTED_NAMES = 5;
const STOPPED = { canary: 'A canary did not succeed', failures: 'Too many targets failed' };

export function FleetOutcome({
  result: { targets = [], stopped },
}: {
  result: ToolOutput<'migrate-apply'>;
}): ReactNode {
  const failures = groupBy(
    targets.filter(({ error }) => error),
    ({ error }) => error?.message,
  );
  const count = (status: string): number => targets.filter((target) => target.status === status).length;
  const left = count('pending');
  return (
    <>
      <FleetBar targets={targets} />
      {count('applied') > 0 && <Notice tone="good" title={`Applied to ${plural(count('applied'), 'target')}`} />}
      {[...failures].map(([message, failed]) => {
        const names = failed.slice(0, LISTED_NAMES).map(({ name }) => name);
        return (
          <Notice key={message} tone="bad" title={message}>
            On {listed(failed.length > names.length ? [...names, `${failed.length - names.length} more`] : names)}.{' '}
            {failed[0]?.error?.hint}
          </Notice>
        );
      })}
      {left > 0 && (
        <Notice tone="warn" title={stopped ? STOPPED[stopped] : 'Another runner held some targets'}>
          Applying again takes up the {plural(left, 'target')} left.
        </Notice>
      )}
    </>
  );
}
