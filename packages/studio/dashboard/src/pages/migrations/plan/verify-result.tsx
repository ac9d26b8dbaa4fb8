import type { ReactNode } from 'react';
import type { Action } from '../../../api/use-action.js';
import { listed, plural } from '../../../lib/format.js';
import { SchemaChanges } from '../../../sql/schema-changes.js';
import { Working } from '../../../ui/loading.js';
import { ErrorNotice, Notice } from '../../../ui/notice.js';
import { Panel } from '../../../ui/panel.js';
import { ProblemNotice } from '../../../ui/problem-notice.js';

export function VerifyResult({ verify }: { verify: Action<'migrate-verify'> }): ReactNode {
  if (verify.isPending) return <Working>{verify.progress ?? 'Building a shadow of the database'}</Working>;
  if (!verify.data) return <ErrorNotice error={verify.error} />;
  const { ok, applied, failure, diff, standIns, notes } = verify.data;
  if (failure) return <ProblemNotice problem={{ ...failure, message: `On the shadow: ${failure.message}` }} />;
  const remarks = [...notes, ...(standIns.length > 0 ? [`Stand-ins were used for ${listed(standIns)}.`] : [])];
  return (
    <>
      <Notice
        tone={ok ? 'good' : 'bad'}
        title={
          ok
            ? `Verified: ${plural(applied.length, 'migration')} ran on the shadow`
            : 'The shadow ends up different from the desired schema'
        }
      >
        {remarks.join('\n')}
      </Notice>
      {diff.length > 0 && (
        <Panel title="What would still differ">
          <SchemaChanges changes={diff} />
        </Panel>
      )}
    </>
  );
}
