import './fleet.css';
import type { FleetTargetState } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import type { ReactNode } from 'react';
import { Badge, Dot } from '../../../ui/badge.js';
import type { Tone } from '../../../ui/tone.js';
import { usePaged } from '../../../ui/use-paged.js';

export const STATUS_TONES: Record<FleetTargetState['status'], Tone> = {
  applied: 'good',
  current: 'good',
  pending: 'accent',
  failed: 'bad',
};

/** The share of the targets in each state. */
export function FleetBar({ targets }: { targets: readonly FleetTargetState[] }): ReactNode {
  const shares = [...groupBy(targets, ({ status }) => status)].sort(([left], [right]) => left.localeCompare(right));
  return (
    <div className="stack tight padded">
      <div className="fleet-bar" aria-hidden>
        {shares.map(([status, members]) => (
          <span key={status} data-tone={STATUS_TONES[status]} style={{ flexGrow: members.length }} />
        ))}
      </div>
      <ul className="row wrap small fleet-legend">
        {shares.map(([status, members]) => (
          <li key={status} className="row soft">
            <Dot tone={STATUS_TONES[status]} />
            {`${members.length.toLocaleString('en-US')} ${status}`}
          </li>
        ))}
      </ul>
    </div>
  );
}

export function TargetNames({ targets }: { targets: readonly FleetTargetState[] }): ReactNode {
  const { shown, more } = usePaged(targets, 40);
  return (
    <>
      <ul className="row wrap padded mono">
        {shown.map(({ name, error }) => (
          <li key={name}>
            <Badge title={error?.message}>{name}</Badge>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}
