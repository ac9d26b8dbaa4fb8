import type { Policy } from '@sbtools/schema';
import type { ReactNode } from 'react';
import { Badge } from '../ui/badge.js';
import { SourceLink } from '../ui/source-link.js';
import { SqlBlock } from './sql-block.js';

export function PolicyCard({ policy }: { policy: Policy }): ReactNode {
  const { name, command, permissive, roles, using, withCheck, changedAt, origin } = policy;
  const place = changedAt ?? origin;
  const clauses = [`TO ${roles.join(', ')}`, using && `USING (${using})`, withCheck && `WITH CHECK (${withCheck})`];
  return (
    <div className="policy-card">
      <div className="row">
        <strong className="grow breakable">{name}</strong>
        {!permissive && <Badge tone="warn">Restrictive</Badge>}
        <Badge>{command}</Badge>
      </div>
      <SqlBlock sql={clauses.filter(Boolean).join('\n')} />
      {place && <SourceLink {...place} />}
    </div>
  );
}
