import './findings.css';
import type { Finding, SuppressedFinding } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import { SqlBlock } from '../sql/sql-block.js';
import { Badge, ToneIcon } from '../ui/badge.js';
import { SourceLink } from '../ui/source-link.js';
import { AcceptButton } from './accept-button.js';
import { ExposureSteps } from './exposure-steps.js';
import { FixButton } from './fix-button.js';
import { RuleButton } from './rule-button.js';
import { hasFix, selectionOf } from './selection.js';
import { findingKey, SEVERITY_TONES } from './severity.js';

/** A remedy is SQL where there is some, and otherwise a sentence. */
const isSql = (fix: string): boolean => /^--|;\s*$/.test(fix);

interface Props {
  finding: Finding | SuppressedFinding;
  /** False for a finding about text that may not be saved. */
  isActionable?: boolean;
}

export function FindingDetails({ finding, isActionable = true }: Props): ReactNode {
  const { message, file, line, live, fix, steps = [] } = finding;
  return (
    <div className="finding">
      <p className="breakable">{message}</p>
      {steps.length > 0 && <ExposureSteps steps={steps} />}
      {file && <SourceLink file={file} line={line} />}
      {live && <Badge>Seen in the database</Badge>}
      {'suppressedBy' in finding && (
        <p className="muted small breakable">
          Accepted by {finding.suppressedBy}: {finding.reason}
        </p>
      )}
      {isActionable && !('suppressedBy' in finding) && <Actions finding={finding} />}
      {fix && (
        <details>
          <summary className="muted small">How to fix it</summary>
          {isSql(fix) ? <SqlBlock sql={fix} /> : <p className="soft breakable">{fix}</p>}
        </details>
      )}
    </div>
  );
}

function Actions({ finding }: { finding: Finding }): ReactNode {
  const selection = selectionOf(finding);
  return (
    <span className="row">
      {hasFix(finding) && (
        <FixButton label="Fix…" selection={selection} isUnsafe={finding.remedy?.safety === 'unsafe'} />
      )}
      <AcceptButton label="Accept…" selection={selection} />
    </span>
  );
}

/** A few findings about one thing, each under its code. */
export function FindingItems({ findings }: { findings: readonly Finding[] }): ReactNode {
  return (
    <ul className="stack">
      {findings.map((finding) => (
        <li key={findingKey(finding)} className="icon-line">
          <ToneIcon tone={SEVERITY_TONES[finding.severity]} label={finding.severity} />
          <div className="grow">
            <RuleButton code={finding.code} />
            <FindingDetails finding={finding} />
          </div>
        </li>
      ))}
    </ul>
  );
}
