import type { Finding } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ToneIcon } from '../ui/badge.js';
import { usePaged } from '../ui/use-paged.js';
import { AcceptButton } from './accept-button.js';
import { FindingDetails } from './finding-item.js';
import { FixButton } from './fix-button.js';
import { RuleButton } from './rule-button.js';
import { useRuleTitle } from './rule-titles.js';
import { inSections } from './sections.js';
import { hasFix } from './selection.js';
import { findingKey, SEVERITY_TONES } from './severity.js';

/** Findings by what they mean for the project, then by rule, worst first. */
export function FindingGroups({ findings }: { findings: readonly Finding[] }): ReactNode {
  return (
    <div className="finding-groups">
      {inSections(findings).map((section, place) => (
        <section key={section.title}>
          <h2 className="eyebrow finding-section">{section.title}</h2>
          {[...groupBy(section.findings, ({ severity, code }) => `${severity} ${code}`)].map(([key, group], index) => (
            <Group key={key} findings={group} startsOpen={place === 0 && index === 0} />
          ))}
        </section>
      ))}
    </div>
  );
}

function Group({ findings, startsOpen }: { findings: Finding[]; startsOpen: boolean }): ReactNode {
  const [chosen, setOpen] = useState<boolean>();
  const { shown, more } = usePaged(findings, 8);
  const titleOf = useRuleTitle();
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
        <span className="truncate rule-title">{titleOf(first.code)}</span>
        <span className="tab-count">{findings.length}</span>
        <span className="mono muted small nowrap push rule-code">{first.code}</span>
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
            {findings.length > 1 && !('suppressedBy' in first) && (
              <>
                {findings.some(hasFix) && (
                  <FixButton
                    label="Fix all…"
                    selection={{ code: [first.code] }}
                    isUnsafe={findings.some(({ remedy }) => remedy?.safety === 'unsafe')}
                  />
                )}
                <AcceptButton label="Accept all…" selection={{ code: [first.code] }} />
              </>
            )}
          </div>
        </div>
      )}
    </div>
  );
}
