import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { FindingDetails } from '../../../findings/finding-item.js';
import { RuleButton } from '../../../findings/rule-button.js';
import { findingKey, SEVERITY_TONES } from '../../../findings/severity.js';
import { plural } from '../../../lib/format.js';
import { ToneIcon } from '../../../ui/badge.js';
import { Working } from '../../../ui/loading.js';
import { ErrorNotice } from '../../../ui/notice.js';
import { usePaged } from '../../../ui/use-paged.js';
import type { FileFindings } from './use-file-findings.js';

export function FindingsDrawer({
  findings,
  isChecking,
  error,
  onJump,
}: FileFindings & { onJump(line: number): void }): ReactNode {
  const [isOpen = findings.some(({ severity }) => severity !== 'info'), setOpen] = useState<boolean>();
  const { shown, more } = usePaged(findings, 50);
  if (error) return <ErrorNotice banner error={error} />;
  return (
    <section className="findings-drawer" aria-label="Findings in this file">
      <div className="row findings-drawer-header small">
        {findings.length > 0 && (
          <button type="button" className="row grow" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            <ChevronRight className="muted chevron" />
            <strong>{plural(findings.length, 'finding')}</strong>
          </button>
        )}
        {isChecking && <Working>Checking</Working>}
        {!isChecking && findings.length === 0 && (
          <span className="row soft">
            <ToneIcon tone="good" />
            No findings in this file
          </span>
        )}
      </div>
      {isOpen && findings.length > 0 && (
        <div className="scroll">
          <ul className="divided">
            {shown.map((finding) => (
              <li key={findingKey(finding)} className="icon-line">
                <ToneIcon tone={SEVERITY_TONES[finding.severity]} label={finding.severity} />
                <div className="grow">
                  <div className="row">
                    <RuleButton code={finding.code} />
                    <button type="button" className="link small" onClick={() => onJump(finding.line ?? 1)}>
                      Line {finding.line ?? 1}
                    </button>
                  </div>
                  <FindingDetails finding={{ ...finding, file: undefined }} isActionable={false} />
                </div>
              </li>
            ))}
          </ul>
          {more}
        </div>
      )}
    </section>
  );
}
