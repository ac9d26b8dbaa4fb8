import type { Finding } from '@sbtools/sdk';
import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useGate } from '../api/queries.js';
import { Badge } from '../ui/badge.js';
import { Button } from '../ui/button.js';
import { Loaded } from '../ui/loaded.js';
import { Panel } from '../ui/panel.js';
import { FindingItems } from './finding-item.js';
import { countsOf } from './severity.js';

/** The verdict, with the errors and warnings that concern the work in hand. The rest are a link away. */
export function GatePanel({ concerns }: { concerns(finding: Finding): boolean }): ReactNode {
  const gate = useGate();
  const status = gate.error ? undefined : gate.data?.status;
  return (
    <Panel
      title="Release Gate"
      aside={status && <Badge tone={status === 'pass' ? 'good' : 'bad'}>{status === 'pass' ? 'Pass' : 'Fail'}</Badge>}
      actions={
        <Button small icon={RotateCw} busy={gate.isFetching} onClick={() => gate.refetch()}>
          Run gate
        </Button>
      }
    >
      <Loaded query={gate} label="Checking the migrations">
        {(data) => (
          <>
            <Concerning
              findings={data.findings.filter((finding) => finding.severity !== 'info' && concerns(finding))}
            />
            <div className="row gate-counts small">
              <span className="muted grow">In the whole project: {countsOf(data)}</span>
              <Link className="link" href="/findings">
                All findings
              </Link>
            </div>
          </>
        )}
      </Loaded>
    </Panel>
  );
}

function Concerning({ findings }: { findings: Finding[] }): ReactNode {
  if (findings.length === 0) return null;
  return (
    <div className="padded">
      <FindingItems findings={findings} />
    </div>
  );
}
