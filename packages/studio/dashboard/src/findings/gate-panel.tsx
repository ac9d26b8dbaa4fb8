import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useGate } from '../api/queries.js';
import { Badge } from '../ui/badge.js';
import { Button } from '../ui/button.js';
import { Loaded } from '../ui/loaded.js';
import { Panel } from '../ui/panel.js';
import { FindingGroups } from './finding-groups.js';
import { countsOf } from './severity.js';

/** The verdict, with the errors and warnings behind it. */
export function GatePanel(): ReactNode {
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
      <Loaded query={gate} label="Judging the migrations">
        {(data) => (
          <>
            <FindingGroups compact findings={data.findings.filter(({ severity }) => severity !== 'info')} />
            <div className="row gate-counts small">
              <span className="muted grow">{countsOf(data)}</span>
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
