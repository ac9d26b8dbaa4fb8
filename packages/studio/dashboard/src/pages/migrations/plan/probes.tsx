import type { ReactNode } from 'react';
import { asSentence, plural } from '../../../lib/format.js';
import { Badge } from '../../../ui/badge.js';
import { Panel } from '../../../ui/panel.js';
import { SourceLink } from '../../../ui/source-link.js';
import { usePaged } from '../../../ui/use-paged.js';
import type { Plan } from './plan-tab.js';

export function Probes({ probes }: Pick<Plan, 'probes'>): ReactNode {
  const { shown, more } = usePaged(
    probes.toSorted((left, right) => (right.violations ?? 0) - (left.violations ?? 0)),
    10,
  );
  return (
    <Panel title="Preflight" aside={<span className="muted">Rows that would break a step</span>}>
      <table className="table" aria-label="Preflight probes">
        <tbody>
          {shown.map(({ file, line, objectId, description, violations, skipped }) => (
            <tr key={`${file}:${line}:${objectId}:${description}`}>
              <td className="breakable">
                Rows of <code>{objectId}</code> {description}
                {skipped && <p className="muted small">{asSentence(skipped)}</p>}
              </td>
              <td className="shrink">
                <SourceLink file={file} line={line} />
              </td>
              <td className="shrink number">
                {violations === undefined ? (
                  <Badge>Not checked</Badge>
                ) : (
                  <Badge tone={violations > 0 ? 'bad' : 'good'}>{plural(violations, 'row')}</Badge>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </Panel>
  );
}
