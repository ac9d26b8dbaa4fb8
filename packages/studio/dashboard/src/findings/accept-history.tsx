import type { Finding } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import { useProject } from '../api/queries.js';
import { useAction } from '../api/use-action.js';
import { plural } from '../lib/format.js';
import { Button } from '../ui/button.js';
import { ErrorNotice, Notice } from '../ui/notice.js';
import { toast } from '../ui/toast.js';

/** With fewer, they are more likely about work in progress, and each can be accepted by itself. */
const MANY_FINDINGS = 10;

/** Offers what `sbt init --accept-history` does, where old statements crowd out the rest. */
export function AcceptHistory({ findings }: { findings: readonly Finding[] }): ReactNode {
  const isAccepted = useProject().data?.hasAcceptedHistory !== false;
  const baseline = useAction('studio-baseline', {
    onDone: ({ shipped = 0 }) => toast(`Recorded ${plural(shipped, 'migration')} as shipped in .sbt/baseline.json`),
  });
  const count = findings.filter(({ subject, severity }) => subject === 'statement' && severity !== 'info').length;
  if (isAccepted || count < MANY_FINDINGS) return null;
  const action = (
    <Button small busy={baseline.isPending} onClick={() => baseline.mutate({ history: true })}>
      Accept the history
    </Button>
  );
  return (
    <>
      <Notice banner tone="accent" actions={action}>
        {plural(count, 'finding')} are about what a migration does as it runs. If the migrations have shipped, accept
        those and today's coverage gaps. Exposures still count.
      </Notice>
      <ErrorNotice banner error={baseline.error} />
    </>
  );
}
