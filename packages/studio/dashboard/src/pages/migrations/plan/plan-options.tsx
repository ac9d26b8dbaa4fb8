import type { ReactNode } from 'react';
import { useProject, useStatus } from '../../../api/queries.js';
import type { ToolInput } from '../../../api/tools.js';
import { useParam } from '../../../lib/url-state.js';
import { useDebounced } from '../../../lib/use-debounced.js';
import { Checkbox, SelectField, TextField } from '../../../ui/fields.js';
import { RISK_NAMES, RiskBadge } from '../../../ui/risk-badge.js';
import type { Plan } from './plan-tab.js';

export type PlanInput = ToolInput<'migrate-plan'>;

const DESTRUCTIVE = 4;
const TYPING_PAUSE_MS = 400;

/** The flags of `sbt migrate plan` and `apply`, kept in the address. */
export function usePlanOptions(): PlanInput {
  const [[maxRisk], [keepData], [ticket]] = [useParam('maxRisk'), useParam('keepData'), useParam('ticket')];
  return {
    maxRisk: maxRisk === undefined ? undefined : Number(maxRisk),
    keepData: keepData === 'always' || keepData === 'never' ? keepData : undefined,
    ticket: useDebounced(ticket, TYPING_PAUSE_MS),
    schemas: useParam('schemas')[0],
    allowDestructive: useParam('allowDestructive')[0] === 'yes',
    includeAll: useParam('includeAll')[0] === 'yes',
    ignoreMissing: useParam('ignoreMissing')[0] === 'yes',
  };
}

const CONTROL_NAMES: [flag: RegExp, words: string][] = [
  [/add --allow-destructive/, 'tick “Allow destructive steps”'],
  [/add --include-all/, 'tick “Apply files that are out of order”'],
  [/add --ignore-missing/, 'tick “Go on without the missing files”'],
  [/with --ticket <id>/, 'under “Change ticket”'],
];

/** A refusal's hint names flags, which here are the controls above it. */
export const withControlNames = (hint: string): string =>
  CONTROL_NAMES.reduce((text, [flag, words]) => text.replace(flag, words), hint);

/** A flag is offered only where it would change something, but stays while it is set. */
function Flag({ name, label, isRelevant }: { name: keyof PlanInput; label: string; isRelevant: boolean }): ReactNode {
  const [value, setValue] = useParam(name);
  if (!isRelevant && value === undefined) return null;
  return <Checkbox label={label} value={value === 'yes'} onChange={(isOn) => setValue(isOn ? 'yes' : undefined)} />;
}

export function PlanOptions({ plan }: { plan: Plan }): ReactNode {
  const [maxRisk = String(plan.budget), setMaxRisk] = useParam('maxRisk');
  const [keepData = '', setKeepData] = useParam('keepData');
  const [ticket = '', setTicket] = useParam('ticket');
  const migrations = useStatus().data?.migrations ?? [];
  const needsTicket = useProject().data?.environment?.requireChangeTicket;
  const isDestructive = plan.maxRisk >= DESTRUCTIVE;
  return (
    <div className="plan-options">
      <div className="field">
        <span className="field-label">Highest risk</span>
        <span className="row plan-risk">
          <RiskBadge level={plan.maxRisk} />
        </span>
      </div>
      <SelectField
        label="Risk budget"
        value={maxRisk}
        onChange={setMaxRisk}
        choices={RISK_NAMES.map((name, level) => [String(level), `${level} · ${name}`])}
      />
      {(isDestructive || keepData !== '') && (
        <SelectField<string>
          label="Dropped data"
          value={keepData}
          onChange={setKeepData}
          choices={[
            ['', 'Keep it; stop if it is large'],
            ['always', 'Keep it, whatever its size'],
            ['never', 'Do not keep it'],
          ]}
        />
      )}
      {needsTicket && <TextField label="Change ticket" value={ticket} onChange={setTicket} />}
      <Flag name="allowDestructive" label="Allow destructive steps" isRelevant={isDestructive} />
      <Flag
        name="includeAll"
        label="Apply files that are out of order"
        isRelevant={migrations.some(({ outOfOrder }) => outOfOrder)}
      />
      <Flag
        name="ignoreMissing"
        label="Go on without the missing files"
        isRelevant={migrations.some(({ state }) => state === 'missing')}
      />
    </div>
  );
}
