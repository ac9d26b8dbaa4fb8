import type { Finding } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { sentenceCase } from '../lib/format.js';
import { Badge, ToneIcon } from '../ui/badge.js';
import { usePaged } from '../ui/use-paged.js';
import { AcceptButton } from './accept-button.js';
import { FindingDetails } from './finding-item.js';
import { RuleButton } from './rule-button.js';
import { findingKey, SEVERITY_TONES } from './severity.js';

const COMPACT_GROUPS = 6;

/** Findings by rule, worst first. A `compact` list holds only the first few rules. */
export function FindingGroups({ findings, compact }: { findings: readonly Finding[]; compact?: boolean }): ReactNode {
  const groups = [...groupBy(findings, ({ severity, code }) => `${severity} ${code}`)];
  return (
    <div className="finding-groups">
      {groups.slice(0, compact ? COMPACT_GROUPS : undefined).map(([key, group], index) => (
        <Group key={key} findings={group} startsOpen={index === 0 && (!compact || findings.length === 1)} />
      ))}
    </div>
  );
}

function Group({ findings, startsOpen }: { findings: Finding[]; startsOpen: boolean }): ReactNode {
  const [chosen, setOpen] = useState<boolean>();
  const { shown, more } = usePaged(findings, 8);
  const [first] = findings;
  if (!first) return null;
  const isOpen = chosen ?? startsOpen;
  return (
    <div className="finding-group">
      <button
        type="button"
        className="row finding-group-header"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        <ChevronRight className="muted chevron" />
        <ToneIcon tone={SEVERITY_TONES[first.severity]} label={first.severity} />
        <span className="mono truncate rule-code">{first.code}</span>
        <span className="tab-count">{findings.length}</span>
        <span className="muted grow truncate finding-sample">{!isOpen && first.message}</span>
        <Badge>{sentenceCase(first.category)}</Badge>
      </button>
      {isOpen && (
        <div className="finding-group-body">
          <ul className="divided">
            {shown.map((finding) => (
              <li key={findingKey(finding)}>
                <FindingDetails finding={finding} />
              </li>
            ))}
          </ul>
          {more}
          <div className="row wrap">
            <RuleButton code={first.code} label="Explain this rule" />
            {!('suppressedBy' in first) && <AcceptButton code={first.code} category={first.category} />}
          </div>
        </div>
      )}
    </div>
  );
}
