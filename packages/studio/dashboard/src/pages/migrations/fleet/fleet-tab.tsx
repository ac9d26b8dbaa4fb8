import './fleet.css';
import type { FleetGroup, FleetTargetState } from '@sbtools/sdk';
import { Layers, RotateCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useProject } from '../../../api/queries.js';
import { useTool } from '../../../api/use-tool.js';
import { listed, plural, sentenceCase } from '../../../lib/format.js';
import { href, useParam } from '../../../lib/url-state.js';
import { Badge } from '../../../ui/badge.js';
import { Button, LinkButton } from '../../../ui/button.js';
import { EmptyState } from '../../../ui/empty-state.js';
import { TextField } from '../../../ui/fields.js';
import { Loaded } from '../../../ui/loaded.js';
import { Sheet } from '../../../ui/page.js';
import { Panel } from '../../../ui/panel.js';
import { ProblemNotice } from '../../../ui/problem-notice.js';
import { FleetBar, STATUS_TONES, TargetNames } from './targets.js';

export function FleetTab(): ReactNode {
  const [schemas, setSchemas] = useParam('schemas');
  const [typed, setTyped] = useState(schemas ?? '');
  const isChosen = useProject().data?.environment?.hasFleet === true || schemas !== undefined;
  const status = useTool('migrate-status', schemas === undefined ? {} : { schemas }, {
    sources: ['files', 'database'],
    enabled: isChosen,
    costly: true,
  });
  return (
    <>
      <form
        className="toolbar"
        onSubmit={(event) => {
          event.preventDefault();
          if (typed.trim() === (schemas ?? '') && isChosen) void status.refetch();
          else setSchemas(typed.trim());
        }}
      >
        <TextField
          hideLabel
          label="Schemas"
          placeholder="Schemas, such as tenant_*"
          value={typed}
          onChange={setTyped}
        />
        <Button type="submit" icon={RotateCw} busy={isChosen && status.isFetching}>
          Read the fleet
        </Button>
        {isChosen && (
          <span className="push">
            <LinkButton to={href('/migrations/plan', { schemas })}>Plan for the fleet</LinkButton>
          </span>
        )}
      </form>
      {isChosen ? (
        <Loaded query={status} label="Reading the targets">
          {({ target, targets = [], groups = [], problems }) => (
            <Sheet>
              <Panel title={target}>
                <FleetBar targets={targets} />
              </Panel>
              {problems.map((problem) => (
                <ProblemNotice key={problem.message} problem={problem} />
              ))}
              {groups.map((group) => (
                <Group key={group.targets[0]} group={group} targets={targets} />
              ))}
            </Sheet>
          )}
        </Loaded>
      ) : (
        <EmptyState icon={Layers} title="No fleet is chosen">
          A fleet is many schemas or databases with the same migrations. Type a pattern for the schemas, or start the
          studio on an environment that has a <code>fleet</code> in the config.
        </EmptyState>
      )}
    </>
  );
}

function Group({ group, targets }: { group: FleetGroup; targets: FleetTargetState[] }): ReactNode {
  const { status, version, pending, drift } = group;
  const names = new Set(group.targets);
  const place = version ? `at ${version}` : pending === undefined ? 'could not be read' : 'with nothing applied';
  const badges = (
    <span className="row">
      <Badge tone={STATUS_TONES[status]}>{status === 'pending' ? `${pending} pending` : sentenceCase(status)}</Badge>
      {drift.length > 0 && <Badge tone="warn">Drifted</Badge>}
    </span>
  );
  return (
    <Panel title={`${plural(names.size, 'target')} ${place}`} aside={badges}>
      {drift.length > 0 && <p className="soft breakable fleet-drift">These differ: {listed(drift)}.</p>}
      <TargetNames targets={targets.filter(({ name }) => names.has(name))} />
    </Panel>
  );
}
