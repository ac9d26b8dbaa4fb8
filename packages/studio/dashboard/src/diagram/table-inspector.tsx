import { Focus, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useGate } from '../api/queries.js';
import { FindingItems } from '../findings/finding-item.js';
import { STATUS_TONES } from '../intent/entities.js';
import { sentenceCase, shortType } from '../lib/format.js';
import { builderLink } from '../lib/links.js';
import { PolicyCard } from '../sql/policy-card.js';
import { Badge } from '../ui/badge.js';
import { Button, LinkButton } from '../ui/button.js';
import { Inspector } from '../ui/inspector.js';
import { Section } from '../ui/panel.js';
import { SourceLink } from '../ui/source-link.js';
import type { ForeignKey, TableModel } from './model.js';
import { KeyMark } from './nodes.js';

interface Props {
  model: TableModel;
  keys: readonly ForeignKey[];
  onSelect(tableId: string | undefined): void;
  onFocus(tableId: string): void;
}

export function TableInspector({ model, keys, onSelect, onFocus }: Props): ReactNode {
  const { id, table, policies, entity, rls } = model;
  const findings = (useGate().data?.findings ?? []).filter(
    ({ objectId, severity, subject }) =>
      severity !== 'info' && subject === 'schema' && (objectId === id || objectId?.startsWith(`${id}.`)),
  );
  const related = (title: string, ids: string[]): ReactNode =>
    ids.length > 0 && (
      <Section title={title}>
        <div className="related-tables">
          {[...new Set(ids)].map((other) => (
            <button key={other} type="button" className="link mono truncate" onClick={() => onSelect(other)}>
              {other}
            </button>
          ))}
        </div>
      </Section>
    );
  return (
    <Inspector title={id} onClose={() => onSelect(undefined)}>
      <div className="stack tight">
        <div className="row wrap">
          <Badge tone={rls.tone}>{rls.label}</Badge>
          {entity && (
            <Badge tone={STATUS_TONES[entity.status]}>
              {sentenceCase(entity.status)} {entity.confidence?.toFixed(2)}
            </Badge>
          )}
        </div>
        {table.comment && <p className="soft breakable">{table.comment}</p>}
        {table.origin && <SourceLink {...table.origin} />}
        <div className="row wrap">
          <Button small icon={Focus} onClick={() => onFocus(id)}>
            Only its neighbours
          </Button>
          <LinkButton small icon={Plus} to={builderLink('column', id)}>
            Column
          </LinkButton>
          <LinkButton small icon={Plus} to={builderLink('policy', id)}>
            Policy
          </LinkButton>
        </div>
      </div>
      {findings.length > 0 && (
        <Section title="Findings">
          <FindingItems findings={findings} />
        </Section>
      )}
      <Section title="Columns">
        <ul className="mono column-list">
          {table.columns.map(({ name, type, nullable }) => (
            <li key={name} className="row">
              <KeyMark table={table} column={name} />
              <span className="truncate">{name}</span>
              <span className="muted truncate column-type">
                {shortType(type)}
                {nullable && ', null'}
              </span>
            </li>
          ))}
        </ul>
      </Section>
      {related(
        'References',
        keys.filter(({ from }) => from === id).map(({ to }) => to),
      )}
      {related(
        'Referenced by',
        keys.filter(({ to }) => to === id).map(({ from }) => from),
      )}
      {policies.length > 0 && (
        <Section title="Policies">
          {policies.map((policy) => (
            <PolicyCard key={policy.id} policy={policy} />
          ))}
        </Section>
      )}
    </Inspector>
  );
}
