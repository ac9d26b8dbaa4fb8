import type { RenameHint } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import { Checkbox } from '../../../ui/fields.js';
import { Panel } from '../../../ui/panel.js';

interface Props {
  hints: RenameHint[];
  /** The `flag` of each approved hint. */
  approved: string[];
  onChange(approved: string[]): void;
}

export function RenameHints({ hints, approved, onChange }: Props): ReactNode {
  return (
    <Panel
      title="Possible renames"
      aside={<span className="muted">One that you do not approve is a drop and an add</span>}
    >
      <div className="padded stack tight">
        {hints.map(({ flag, subject, to, notes }) => (
          <Checkbox
            key={flag}
            label={`Rename the ${subject} ${flag.slice(0, flag.lastIndexOf('='))} to ${to}`}
            hint={notes}
            value={approved.includes(flag)}
            onChange={(isOn) => onChange(isOn ? [...approved, flag] : approved.filter((each) => each !== flag))}
          />
        ))}
      </div>
    </Panel>
  );
}
