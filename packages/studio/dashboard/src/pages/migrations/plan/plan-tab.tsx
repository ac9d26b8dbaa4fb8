import { CircleCheck, Database, FlaskConical, Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useGate, useHasDatabase, useHasMigrationsFolder, useMigrationFiles } from '../../../api/queries.js';
import type { ToolOutput } from '../../../api/tools.js';
import { useAction } from '../../../api/use-action.js';
import { useTool } from '../../../api/use-tool.js';
import { GetStarted } from '../../../intent/get-started.js';
import { plural } from '../../../lib/format.js';
import { migrationLink } from '../../../lib/links.js';
import { useStore } from '../../../lib/store.js';
import { useParam } from '../../../lib/url-state.js';
import { ConnectButton } from '../../../shell/connect-button.js';
import { Button, LinkButton } from '../../../ui/button.js';
import { EmptyState } from '../../../ui/empty-state.js';
import { Loaded } from '../../../ui/loaded.js';
import { Loading } from '../../../ui/loading.js';
import { Notice, Warnings } from '../../../ui/notice.js';
import { Sheet } from '../../../ui/page.js';
import { Panel } from '../../../ui/panel.js';
import { ProblemNotice } from '../../../ui/problem-notice.js';
import { drafts } from '../editor/drafts.js';
import { FleetBar } from '../fleet/targets.js';
import { ApplyDialog } from './apply-dialog.js';
import { PendingFiles } from './pending-files.js';
import { PlanOptions, usePlanOptions, withControlNames } from './plan-options.js';
import { Probes } from './probes.js';
import { VerifyResult } from './verify-result.js';

export type Plan = ToolOutput<'migrate-plan'>;

const SHORT_HISTORY = 10;

export function PlanTab(): ReactNode {
  const hasFolder = useHasMigrationsFolder();
  const options = usePlanOptions();
  const [target, setTarget] = useParam('target');
  // A long history has been applied somewhere, and planning it all for an empty database is seldom what is wanted.
  const [hasDatabase, files] = [useHasDatabase(), useMigrationFiles().data];
  const isWaiting = !files || (!hasDatabase && files.length > SHORT_HISTORY && target !== 'embedded');
  const plan = useTool('migrate-plan', options, {
    sources: ['files', 'database'],
    enabled: hasFolder && !isWaiting,
    keepPrevious: true,
  });
  // The dialog keeps the plan that was on the screen, and apply refuses if that is no longer what is pending.
  const [reviewed, setReviewed] = useState<Plan>();
  if (!hasFolder) return <GetStarted title="No migrations yet" />;
  if (files && isWaiting) {
    const actions = (
      <>
        <ConnectButton />
        <Button onClick={() => setTarget('embedded')}>Plan for the embedded database</Button>
      </>
    );
    return (
      <EmptyState icon={Database} title="No database is connected" actions={actions}>
        Which of the {plural(files.length, 'migration')} are pending depends on the database.
      </EmptyState>
    );
  }
  return (
    <>
      <Loaded query={plan} label="Planning">
        {(data) =>
          plan.isOutdated ? (
            <Loading label={plan.progress ?? 'Planning again'} />
          ) : data.migrations.length === 0 && data.refusals.length === 0 ? (
            <EmptyState
              icon={CircleCheck}
              tone="good"
              title="Nothing to apply"
              actions={
                data.declaredSchema === 'edited' ? (
                  <LinkButton variant="primary" to="/migrations/declared">
                    Generate from the declared schema
                  </LinkButton>
                ) : (
                  <LinkButton to="/history">See the history</LinkButton>
                )
              }
            >
              Every migration is applied to {data.target}.
            </EmptyState>
          ) : (
            <Review key={data.planHash} plan={data} isStale={plan.isFetching} onApply={() => setReviewed(data)} />
          )
        }
      </Loaded>
      {reviewed && <ApplyDialog plan={reviewed} options={options} onClose={() => setReviewed(undefined)} />}
    </>
  );
}

function Review({ plan, isStale, onApply }: { plan: Plan; isStale: boolean; onApply(): void }): ReactNode {
  const gate = useGate();
  const unsaved = useStore(drafts);
  const verify = useAction('migrate-verify');
  const isEnforced = plan.gate?.enforced !== false;
  const errors = gate.data?.status === 'fail' && isEnforced ? gate.data.summary.errors : 0;
  const steps = plan.migrations.reduce((sum, migration) => sum + migration.steps.length, 0);
  const actions = (
    <>
      {!plan.targets && (
        <Button icon={FlaskConical} busy={verify.isPending} onClick={() => verify.mutate({})}>
          Verify on a shadow
        </Button>
      )}
      <Button
        variant="primary"
        icon={Play}
        disabled={!plan.ok || errors > 0}
        busy={isStale || gate.isFetching}
        onClick={onApply}
      >
        Apply…
      </Button>
    </>
  );
  return (
    <Sheet>
      <Panel
        title={`${plural(plan.migrations.length, 'migration')}, ${plural(steps, 'step')}`}
        aside={<span className="muted truncate">for {plan.target}</span>}
        actions={actions}
      >
        <PlanOptions plan={plan} />
        {plan.targets && <FleetBar targets={plan.targets} />}
      </Panel>
      {errors > 0 && (
        <Notice
          tone="bad"
          title="The release gate blocks this apply"
          actions={
            <LinkButton small to="/findings?show=error">
              See the findings
            </LinkButton>
          }
        >
          Fix, waive or accept its {plural(errors, 'error')} first.
        </Notice>
      )}
      {plan.migrations
        .filter(({ path }) => unsaved.has(path))
        .map(({ id, path }) => (
          <Notice
            key={id}
            tone="warn"
            actions={
              <LinkButton small to={migrationLink(path)}>
                Open it
              </LinkButton>
            }
          >
            {id} has edits that are not saved. The plan is of the file on disk.
          </Notice>
        ))}
      {plan.refusals
        .filter(({ code }) => code !== 'GATE_FAILED' || errors === 0)
        .map((refusal) => (
          <ProblemNotice key={refusal.message} problem={{ ...refusal, hint: withControlNames(refusal.hint) }} />
        ))}
      <Warnings
        warnings={[...plan.warnings, ...(plan.gate?.status === 'fail' && plan.gateWarning ? [plan.gateWarning] : [])]}
      />
      <VerifyResult verify={verify} />
      {plan.probes.length > 0 && <Probes probes={plan.probes} />}
      <PendingFiles plan={plan} />
    </Sheet>
  );
}
