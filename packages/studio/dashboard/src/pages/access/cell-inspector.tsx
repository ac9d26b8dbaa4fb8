import { qualifiedName, quoteIdent, routineSignature } from '@sbtools/schema';
import type { AccessCell, AccessObject, ProofCell } from '@sbtools/sdk';
import type { ReactNode } from 'react';
import { useSchema } from '../../api/queries.js';
import { asSentence } from '../../lib/format.js';
import { PolicyCard } from '../../sql/policy-card.js';
import { SqlBlock } from '../../sql/sql-block.js';
import { Badge } from '../../ui/badge.js';
import { Inspector } from '../../ui/inspector.js';
import { Section } from '../../ui/panel.js';
import { SourceLink } from '../../ui/source-link.js';
import { levelLabel, levelTone, proofVerdict } from './cells.js';

interface Props {
  object: AccessObject;
  cell: AccessCell;
  proof: ProofCell | undefined;
  onClose(): void;
}

export function CellInspector({ object, cell, proof, onClose }: Props): ReactNode {
  const ast = useSchema().data;
  const { role, command, reason, via, columns } = cell;
  const policies = ast?.allPolicies.filter(({ id }) => cell.policies.includes(id)) ?? [];
  const routine = ast?.allFunctions.find(({ id }) => id === object.id);
  const view = ast?.allViews.find(({ id }) => id === object.id);
  const relation = view ?? ast?.allEntities.find(({ id }) => id === object.id);
  // Only a platform table is in neither list, and its name needs no quotes.
  const subject = routine ? `ROUTINE ${routineSignature(routine)}` : relation ? qualifiedName(relation) : object.id;
  const privilege = command.toUpperCase() + (columns ? ` (${columns.map(quoteIdent).join(', ')})` : '');
  const grantees = via.map((grantee) => (grantee === 'public' ? 'PUBLIC' : quoteIdent(grantee)));
  return (
    <Inspector title={object.id} onClose={onClose}>
      <div className="stack tight">
        <div className="row wrap">
          <strong>
            {role} · {command}
          </strong>
          <Badge tone={levelTone(cell)}>{levelLabel(cell)}</Badge>
        </div>
        <p className="breakable">{asSentence(reason)}</p>
        {!object.served && <p className="muted">The API does not serve its schema.</p>}
        {object.file && <SourceLink file={object.file} line={object.line} />}
      </div>
      <Section title="Grant">
        {via.length > 0 ? (
          <SqlBlock sql={`GRANT ${privilege} ON ${subject} TO ${grantees.join(', ')}`} />
        ) : (
          <p className="soft">No grant gives {role} this privilege.</p>
        )}
      </Section>
      {(policies.length > 0 || object.kind === 'table') && (
        <Section title="Policies">
          {policies.length === 0 && <p className="soft">No policy applies.</p>}
          {policies.map((policy) => (
            <PolicyCard key={policy.id} policy={policy} />
          ))}
        </Section>
      )}
      {object.kind !== 'function' && (
        <Section title="Proof">
          {proof ? (
            <Proof proof={proof} />
          ) : (
            <p className="soft">
              Not tried for these files. “Prove it” tries it with two users, on a throwaway database.
            </p>
          )}
        </Section>
      )}
      {view && (
        <Section title="Query">
          <SqlBlock sql={view.definition} />
        </Section>
      )}
      {routine && (
        <Section title={`Body, run as ${routine.security === 'definer' ? 'its owner' : 'the caller'}`}>
          <SqlBlock sql={routine.body.replace(/^\s*\n/, '')} />
        </Section>
      )}
    </Inspector>
  );
}

function Proof({ proof }: { proof: ProofCell }): ReactNode {
  const { tone, label } = proofVerdict(proof);
  const { role, command, outcome, ownerless, reason, sql } = proof;
  const opening = `${role} could ${command} ${ownerless ? 'a row, though its rows belong to no user' : "another user's row"}.`;
  return (
    <>
      <div className="row">
        <Badge tone={tone}>{label}</Badge>
      </div>
      {outcome === 'open' && <p className="soft">{opening}</p>}
      {reason && <p className="soft breakable">{asSentence(reason)}</p>}
      {sql && <SqlBlock sql={sql} />}
    </>
  );
}
