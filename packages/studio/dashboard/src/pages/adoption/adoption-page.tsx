import './adoption.css';
import { Play, RotateCcw, Route } from 'lucide-react';
import type { ReactNode } from 'react';
import { useHasMigrationsFolder, useIntent, useProject } from '../../api/queries.js';
import { ApiError } from '../../api/request.js';
import type { AdoptionStatus } from '../../api/tools.js';
import { useAction } from '../../api/use-action.js';
import { useTool } from '../../api/use-tool.js';
import { EntityTable } from '../../intent/entity-table.js';
import { GetStarted } from '../../intent/get-started.js';
import { formatTime } from '../../lib/format.js';
import { ConnectButton } from '../../shell/connect-button.js';
import { Badge } from '../../ui/badge.js';
import { Button } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { Loaded } from '../../ui/loaded.js';
import { ErrorNotice, Notice } from '../../ui/notice.js';
import { Page, Sheet } from '../../ui/page.js';
import { Panel } from '../../ui/panel.js';
import { RunLog } from '../../ui/run-log.js';
import type { Tone } from '../../ui/tone.js';
import { ApproveCheckpoint } from './approve-checkpoint.js';
import { Endpoints } from './endpoints.js';
import { ReviewCheckpoint } from './review-checkpoint.js';
import { Steps } from './steps.js';

export function AdoptionPage(): ReactNode {
  const status = useTool('workflow-status', { id: 'adopt-backend' }, { sources: ['intent'] });
  return (
    <Page title="Adoption" summary="Compare the database with its migrations, and choose what sbt manages">
      {useHasMigrationsFolder() ? (
        <Loaded query={status}>{(data) => <Adoption {...data} isStale={status.isFetching} />}</Loaded>
      ) : (
        <GetStarted title="There is nothing to adopt yet" />
      )}
    </Page>
  );
}

function statusOf(run: AdoptionStatus['run'], isRunning: boolean): [Tone, string] {
  if (isRunning) return ['accent', 'Running'];
  if (!run) return ['muted', 'Not started'];
  if (run.checkpoint) return ['warn', run.checkpoint === 'review' ? 'Waiting for review' : 'Waiting for approval'];
  if (run.status === 'running') return ['warn', 'Not finished'];
  return run.status === 'completed' ? ['good', 'Completed'] : ['bad', 'Failed'];
}

function Adoption({ workflow, run, isStale }: AdoptionStatus & { isStale: boolean }): ReactNode {
  const adopt = useAction('studio-adopt');
  const graph = useIntent().data;
  const target = useProject().data?.target.label;
  // Until the new state has arrived, a second click on Resume would pass a checkpoint unseen.
  const isPending = adopt.isPending || (adopt.isSuccess && adopt.data.updatedAt !== run?.updatedAt && isStale);
  const [tone, statusText] = statusOf(run, isPending);
  const isRestarting = isPending && adopt.variables.restart === true;
  const start = (
    <Button variant="primary" icon={Play} busy={isPending} onClick={() => adopt.mutate({})}>
      Start Adoption
    </Button>
  );
  const controls = (
    <>
      <Button
        icon={RotateCcw}
        busy={isRestarting}
        disabled={isPending && !isRestarting}
        onClick={() => adopt.mutate({ restart: true })}
      >
        Restart
      </Button>
      {run?.status !== 'completed' && (
        <Button
          variant="primary"
          icon={Play}
          busy={isPending && !isRestarting}
          disabled={isRestarting}
          onClick={() => adopt.mutate({ resume: true })}
        >
          Resume
        </Button>
      )}
    </>
  );
  return (
    <Sheet>
      <NoDatabase />
      <Panel
        title="Workflow"
        aside={
          <>
            <Badge tone={tone}>{statusText}</Badge>
            {run && <span className="muted small">{formatTime(run.updatedAt)}</span>}
          </>
        }
        actions={run ? controls : start}
      >
        <Steps workflow={workflow} run={run} isRunning={isPending} />
      </Panel>
      {isPending && <RunLog run={adopt} label="Working" />}
      {!isPending && <ErrorNotice error={adopt.error ?? failureOf(run)} />}
      {!isPending && run?.checkpoint === 'review' && <ReviewCheckpoint />}
      {!isPending && run?.checkpoint === 'approve' && <ApproveCheckpoint />}
      {graph && !run?.checkpoint && (
        <>
          <Panel
            title="Entities"
            aside={<span className="muted truncate">Your choices are saved in .sbt/scope.json</span>}
          >
            <div className="capped">
              <EntityTable graph={graph} />
            </div>
          </Panel>
          <Endpoints endpoints={graph.endpoints} />
        </>
      )}
      {!run && !graph && !isPending && (
        <EmptyState icon={Route} title="Adoption only reads">
          It reads {target} and the migration files, and stops twice for you to check what it found. Neither is changed.
        </EmptyState>
      )}
    </Sheet>
  );
}

function failureOf(run: AdoptionStatus['run']): ApiError | null {
  const error = run?.steps.find(({ status }) => status === 'failed')?.error;
  return error ? new ApiError(error) : null;
}

function NoDatabase(): ReactNode {
  if (!useProject().data?.target.embedded) return null;
  return (
    <Notice tone="warn" actions={<ConnectButton small />}>
      With no database named, adoption replays the migrations. That tells whether they run from empty, but not what was
      changed by hand in your database.
    </Notice>
  );
}
