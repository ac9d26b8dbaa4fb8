import type { IntentGraphData, ReleaseGateData } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import { Plug } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { MigrationEntry } from '../../../../src/protocol.js';
import { useAudit, useGate, useHasDatabase, useIntent, useMigrationFiles, useStatus } from '../../api/queries.js';
import type { ToolOutput } from '../../api/tools.js';
import type { Query } from '../../api/use-tool.js';
import { countsOf } from '../../findings/severity.js';
import { entitiesOf } from '../../intent/entities.js';
import { listed, plural } from '../../lib/format.js';
import { ConnectDialog } from '../../shell/connect-dialog.js';
import { ToneIcon } from '../../ui/badge.js';
import { Spinner } from '../../ui/loading.js';
import type { Tone } from '../../ui/tone.js';

interface Summary {
  tone: Tone;
  value: string;
  detail: string;
}

export function SummaryCards(): ReactNode {
  const gate = useGate();
  return (
    <div className="summary-cards">
      <Card label="Release gate" to="/findings" query={gate} summarise={verdict} />
      {useHasDatabase() ? <DatabaseCards /> : <FileCards />}
    </div>
  );
}

function DatabaseCards(): ReactNode {
  const intent = useIntent();
  return (
    <>
      <Card label="Migrations" to="/migrations/plan" query={useStatus()} summarise={pending} />
      <Card label="Drift" to="/drift" query={useAudit()} summarise={drift} />
      <Card label="Managed by sbt" to={intent.data ? '/entities' : '/adoption'} query={intent} summarise={scope} />
    </>
  );
}

/** Without a database nothing is known of what is pending or has drifted, so the cards say what the files tell. */
function FileCards(): ReactNode {
  const [isConnecting, setConnecting] = useState(false);
  return (
    <>
      <Card label="Access" to="/access" query={useGate()} summarise={exposure} />
      <Card label="Migrations" to="/migrations" query={useMigrationFiles()} summarise={history} />
      <button type="button" className="summary-card" onClick={() => setConnecting(true)}>
        <span className="eyebrow">Database</span>
        <span className="row summary-value">
          <Plug className="muted" />
          <span className="truncate">Not connected</span>
        </span>
        <span className="link small truncate">Connect one to see what is pending</span>
      </button>
      {isConnecting && <ConnectDialog onClose={() => setConnecting(false)} />}
    </>
  );
}

function Card<Data>(props: {
  label: string;
  to: string;
  query: Query<Data>;
  summarise(data: Data): Summary;
}): ReactNode {
  const { data, error, isFetching } = props.query;
  const failure: Summary | null = error && { tone: 'warn', value: 'Unknown', detail: error.message };
  const summary = failure ?? (data === undefined ? undefined : props.summarise(data));
  return (
    <Link href={props.to} className="summary-card" data-loading={summary ? undefined : true}>
      <span className="eyebrow">{props.label}</span>
      <span className="row summary-value">
        {summary && !isFetching ? <ToneIcon tone={summary.tone} /> : <Spinner />}
        <span className={summary ? 'truncate' : 'muted'}>{summary?.value ?? 'Checking'}</span>
      </span>
      <span className="muted small truncate" title={summary?.detail}>
        {summary?.detail ?? '\u00a0'}
      </span>
    </Link>
  );
}

const verdict = (gate: ReleaseGateData): Summary => ({
  ...(gate.status === 'pass' ? { tone: 'good', value: 'Pass' } : { tone: 'bad', value: 'Fail' }),
  detail: countsOf(gate),
});

function exposure({ findings, suppressed, summary }: ReleaseGateData): Summary {
  if (summary.apiRoles.length === 0) return { tone: 'muted', value: 'Not checked', detail: 'No API role is named' };
  // An accepted exposure is still open.
  const open = [...findings, ...suppressed].filter(
    ({ category, severity }) => category === 'exposure' && severity !== 'info',
  );
  const detail = `For ${listed(summary.apiRoles)}`;
  return open.length > 0
    ? { tone: 'bad', value: plural(open.length, 'exposure'), detail }
    : { tone: 'good', value: 'No exposure found', detail };
}

function history(entries: MigrationEntry[]): Summary {
  const migrations = entries.filter(({ isSkipped }) => !isSkipped);
  const newest = migrations.at(-1);
  return {
    tone: 'muted',
    value: plural(migrations.length, 'file'),
    detail: newest ? `Newest: ${newest.name || newest.id}` : 'None yet',
  };
}

function pending({ summary, problems }: ToolOutput<'migrate-status'>): Summary {
  const value = summary.pending > 0 ? `${summary.pending.toLocaleString('en-US')} pending` : 'Up to date';
  const [problem] = problems;
  if (problem) return { tone: 'warn', value: summary.pending > 0 ? value : 'Needs attention', detail: problem.message };
  return {
    tone: summary.pending > 0 ? 'accent' : 'good',
    value,
    detail: `${plural(summary.applied, 'migration')} applied`,
  };
}

function drift({ drift, limitation, summary }: ToolOutput<'migration-audit'>): Summary {
  if (!drift)
    return {
      tone: 'muted',
      value: 'Not measured',
      detail: (summary.applied > 0 && limitation) || 'Nothing is applied yet',
    };
  return drift.changes.length > 0
    ? { tone: 'warn', value: plural(drift.changes.length, 'change'), detail: 'Made outside the migrations' }
    : { tone: 'good', value: 'None', detail: 'Unchanged since the last apply' };
}

function scope(graph: IntentGraphData | null): Summary {
  if (!graph) return { tone: 'muted', value: 'Not adopted', detail: 'Compare the database with the migrations' };
  const entities = entitiesOf(graph);
  const counts = [...groupBy(entities, ({ status }) => status)].map(([status, group]) => `${group.length} ${status}`);
  return {
    tone: 'good',
    value: plural(entities.length, 'entity', 'entities'),
    detail: counts.join(' · ') || 'Greenfield',
  };
}
