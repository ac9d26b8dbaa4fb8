import { CircleCheck, GitCompareArrows, RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAudit, useHasDatabase, useStatus } from '../../api/queries.js';
import { plural } from '../../lib/format.js';
import { ConnectButton } from '../../shell/connect-button.js';
import { SchemaChanges } from '../../sql/schema-changes.js';
import { Button, LinkButton } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { Loaded } from '../../ui/loaded.js';
import { Notice } from '../../ui/notice.js';
import { Sheet } from '../../ui/page.js';
import { Panel } from '../../ui/panel.js';
import { ProblemNotice } from '../../ui/problem-notice.js';

export function DriftTab(): ReactNode {
  const audit = useAudit();
  const problems = useStatus().data?.problems ?? [];
  const hasDatabase = useHasDatabase();
  const again = (
    <Button icon={RotateCw} busy={audit.isFetching} onClick={() => audit.refetch()}>
      Check again
    </Button>
  );
  if (!hasDatabase) {
    return (
      <EmptyState icon={GitCompareArrows} title="Drift needs a database" actions={<ConnectButton />}>
        Drift is what a database has that its migrations do not say.
      </EmptyState>
    );
  }
  return (
    <Loaded query={audit} label="Reading the database">
      {({ drift, limitation }) => (
        <Sheet>
          {drift && limitation && <Notice tone="warn">{limitation}</Notice>}
          {problems.map((problem) => (
            <ProblemNotice key={problem.message} tone="warn" problem={problem} />
          ))}
          {!drift ? (
            <EmptyState
              icon={GitCompareArrows}
              title="Drift is not measured yet"
              actions={
                <>
                  {again}
                  <LinkButton to="/adoption">Compare in Adoption</LinkButton>
                </>
              }
            >
              {limitation ?? 'sbt records the schema at each apply, and shows here what has changed since.'}
            </EmptyState>
          ) : drift.changes.length === 0 ? (
            <EmptyState icon={CircleCheck} tone="good" title="No drift" actions={again}>
              The database is as <code>{drift.since}</code> left it.
            </EmptyState>
          ) : (
            <Panel
              title={`${plural(drift.changes.length, 'change')} made outside the migrations`}
              aside={<span className="muted truncate">since {drift.since}</span>}
              actions={again}
            >
              <SchemaChanges changes={drift.changes} />
            </Panel>
          )}
        </Sheet>
      )}
    </Loaded>
  );
}
