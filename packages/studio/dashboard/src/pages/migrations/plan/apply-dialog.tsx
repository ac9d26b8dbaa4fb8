import { type ReactNode, useState } from 'react';
import { useProject } from '../../../api/queries.js';
import type { ToolOutput } from '../../../api/tools.js';
import { useAction } from '../../../api/use-action.js';
import { formatDuration, plural } from '../../../lib/format.js';
import { SqlBlock } from '../../../sql/sql-block.js';
import { LinkButton } from '../../../ui/button.js';
import { Dialog } from '../../../ui/dialog.js';
import { Checkbox, SelectField } from '../../../ui/fields.js';
import { ErrorNotice, Notice, Warnings } from '../../../ui/notice.js';
import { ProblemNotice } from '../../../ui/problem-notice.js';
import { RunLog } from '../../../ui/run-log.js';
import { useTargetConfirmation } from '../../../ui/use-target-confirmation.js';
import { FleetOutcome } from '../fleet/fleet-outcome.js';
import { ApplyProgress } from './apply-progress.js';
import type { PlanInput } from './plan-options.js';
import type { Plan } from './plan-tab.js';

export function ApplyDialog({
  plan,
  options,
  onClose,
}: {
  plan: Plan;
  options: PlanInput;
  onClose(): void;
}): ReactNode {
  const [verify, setVerify] = useState(false);
  const [canary, setCanary] = useState('');
  const isProtected = useProject().data?.environment?.protected === true;
  const { isConfirmed, target } = useTargetConfirmation();
  const apply = useAction('migrate-apply', { changes: ['database'] });
  const count = plural(plan.migrations.length, 'migration');
  const submit = {
    label: `Apply ${count}`,
    danger: plan.maxRisk >= 4,
    disabled: !isConfirmed,
    run: () =>
      apply.mutate({
        ...options,
        verify,
        canary: canary === '' ? undefined : Number(canary),
        planHash: plan.planHash,
        yes: true,
      }),
  };
  return (
    <Dialog
      wide
      title={`Apply ${count}`}
      busy={apply.isPending}
      submit={apply.isIdle || apply.isPending ? submit : undefined}
      onClose={onClose}
    >
      {target}
      {plan.targets ? <p>This goes to {plan.target}.</p> : <ApplyProgress plan={plan} apply={apply} />}
      {plan.targets && apply.isIdle && (
        <SelectField<string>
          label="Canaries"
          hint="These go first, by name, and the rest wait until they have succeeded."
          value={canary}
          onChange={setCanary}
          choices={[['', 'As the config says, or none'], '1', '3', '10']}
        />
      )}
      {apply.isIdle && (
        <Checkbox
          label="Verify on a shadow first"
          hint={
            isProtected
              ? 'Always done in a protected environment.'
              : 'A throwaway copy of the schema takes the migrations before the database does.'
          }
          value={verify || isProtected}
          onChange={setVerify}
        />
      )}
      {apply.isPending && (
        <RunLog
          run={{ ...apply, log: apply.log.filter(({ type }) => type === 'warn') }}
          label="Checking the gate and the plan"
        />
      )}
      <ErrorNotice error={apply.error} />
      {apply.data && <Outcome result={apply.data} />}
    </Dialog>
  );
}

function Outcome({ result }: { result: ToolOutput<'migrate-apply'> }): ReactNode {
  const { applied, failure, gateWarning, snapshotStale } = result;
  const stale = snapshotStale ? 'The database had changed since sbt studio-migration-plan last read it.' : undefined;
  const warnings = [...result.warnings, gateWarning, stale].filter((warning) => warning !== undefined);
  const kept = applied.flatMap(({ artifacts }) => artifacts).length;
  const elapsed = formatDuration(applied.reduce((sum, { elapsedMs }) => sum + elapsedMs, 0));
  const onward = (
    <LinkButton small to={kept > 0 ? '/history/recovery' : '/history'}>
      {kept > 0 ? 'See the kept data' : 'See the history'}
    </LinkButton>
  );
  return (
    <>
      {result.targets ? (
        <FleetOutcome result={result} />
      ) : failure ? (
        <>
          <ProblemNotice problem={failure} />
          <SqlBlock sql={failure.sql} />
        </>
      ) : (
        <Notice tone="good" title={`Applied ${plural(applied.length, 'migration')} in ${elapsed}`} actions={onward}>
          {kept > 0 && 'What was dropped is kept, and can be restored.'}
        </Notice>
      )}
      <Warnings warnings={warnings} />
    </>
  );
}
