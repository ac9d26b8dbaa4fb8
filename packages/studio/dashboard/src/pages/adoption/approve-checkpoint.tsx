import type { SyncReportData } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import { useResource } from '../../api/queries.js';
import { bandOf, STATUS_TONES } from '../../intent/entities.js';
import { sentenceCase } from '../../lib/format.js';
import { Badge, Meter } from '../../ui/badge.js';
import { Loaded } from '../../ui/loaded.js';
import { Notice } from '../../ui/notice.js';
import { Panel } from '../../ui/panel.js';
import { usePaged } from '../../ui/use-paged.js';

export function ApproveCheckpoint(): ReactNode {
  const report = useResource<SyncReportData | null>('/artifacts/studio.intent.sync-report', ['intent']);
  return (
    <>
      <Notice tone="accent" title="Approve these scores and this scope?">
        Resume to build the intent graph. A table is managed from 0.80 and assisted from 0.50; below that, sbt leaves it
        alone. You can change each afterwards.
      </Notice>
      <Loaded query={report}>{(data) => data && <Scores report={data} />}</Loaded>
    </>
  );
}

function Scores({ report: { matched, unmatchedDb, unmatchedIntent, summary } }: { report: SyncReportData }): ReactNode {
  const tables = [
    ...matched.map((entry) => ({ ...entry, note: entry.driftDetails })),
    ...unmatchedDb.map((entry) => ({ ...entry, note: 'Only in the database' })),
    ...unmatchedIntent.map((entry) => ({ ...entry, note: 'Only in the migrations' })),
  ].filter(({ objectType }) => objectType === 'entity');
  const { shown, more } = usePaged(tables.sort((left, right) => left.confidence - right.confidence));
  const counts = `${summary.matchedCount} in both, ${summary.unmatchedDbCount} only in the database, ${summary.unmatchedIntentCount} only in the migrations`;
  return (
    <Panel title="Tables" aside={<span className="muted">{counts}</span>}>
      <table className="table" aria-label="Scores, lowest first">
        <thead>
          <tr>
            <th>Entity</th>
            <th className="shrink">By its score</th>
            <th className="shrink">Confidence</th>
            <th className="wide">Notes</th>
          </tr>
        </thead>
        <tbody>
          {shown.map(({ objectId, confidence, note }) => (
            <tr key={objectId}>
              <th scope="row" className="mono breakable">
                {objectId}
              </th>
              <td>
                <Badge tone={STATUS_TONES[bandOf(confidence)]}>{sentenceCase(bandOf(confidence))}</Badge>
              </td>
              <td>
                <Meter value={confidence} tone={STATUS_TONES[bandOf(confidence)]} />
              </td>
              <td className="muted breakable">{note}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </Panel>
  );
}
