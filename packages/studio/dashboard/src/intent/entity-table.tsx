import type { IntentGraphData, ManagedStatus } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useAction } from '../api/use-action.js';
import { matches, sentenceCase } from '../lib/format.js';
import { tableLink } from '../lib/links.js';
import { useParam } from '../lib/url-state.js';
import { Badge, Meter } from '../ui/badge.js';
import { Button } from '../ui/button.js';
import { Segmented } from '../ui/fields.js';
import { FilterInput } from '../ui/filter-input.js';
import { ErrorNotice } from '../ui/notice.js';
import { usePaged } from '../ui/use-paged.js';
import { bandOf, type Entity, entitiesOf, STATUS_TONES } from './entities.js';

const STATUSES: readonly ManagedStatus[] = ['managed', 'assisted', 'opaque', 'excluded'];

export function EntityTable({ graph }: { graph: IntentGraphData }): ReactNode {
  const [filter, setFilter] = useParam('q');
  const [status = '', setStatus] = useParam('status');
  const all = entitiesOf(graph);
  const byStatus = groupBy(all, (entity) => entity.status);
  const { shown, more } = usePaged(
    all.filter((entity) => matches(filter, entity.id) && matches(status, entity.status)),
  );
  const choices = STATUSES.map((each) => [each, `${sentenceCase(each)} ${byStatus.get(each)?.length ?? 0}`] as const);
  return (
    <>
      <div className="toolbar">
        <FilterInput label="Filter entities" value={filter} onChange={setFilter} />
        <Segmented<string>
          hideLabel
          label="Status"
          value={status}
          onChange={setStatus}
          choices={[['', 'All'], ...choices]}
        />
      </div>
      <div className="scroll">
        <table className="table" aria-label="Intent entities">
          <thead>
            <tr>
              <th>Entity</th>
              <th className="shrink">Status</th>
              <th className="shrink">Confidence</th>
              <th className="wide">Notes</th>
              <th className="shrink">Scope</th>
            </tr>
          </thead>
          <tbody>
            {shown.map((entity) => (
              <EntityRow key={entity.id} entity={entity} />
            ))}
          </tbody>
        </table>
        {shown.length === 0 && (
          <p className="muted padded">{all.length > 0 ? 'No entity matches.' : 'The graph holds no tables yet.'}</p>
        )}
        {more}
      </div>
    </>
  );
}

function EntityRow({ entity: { id, status, confidence, note } }: { entity: Entity }): ReactNode {
  const manage = useAction('studio-intent-patch');
  const exclude = useAction('studio-intent-patch');
  return (
    <tr>
      <th scope="row" className="mono breakable">
        <Link className="quiet-link" href={tableLink(id)}>
          {id}
        </Link>
      </th>
      <td>
        <Badge tone={STATUS_TONES[status]}>{sentenceCase(status)}</Badge>
      </td>
      <td>{confidence !== undefined && <Meter value={confidence} tone={STATUS_TONES[bandOf(confidence)]} />}</td>
      <td className="muted breakable">
        {note}
        <ErrorNotice error={manage.error ?? exclude.error} />
      </td>
      <td>
        <div className="row">
          <Button
            small
            aria-label={`Manage ${id}`}
            disabled={status === 'managed'}
            busy={manage.isPending}
            onClick={() => manage.mutate({ entity: id, action: 'set-status', status: 'managed' })}
          >
            Manage
          </Button>
          <Button
            small
            aria-label={`Exclude ${id}`}
            disabled={status === 'excluded'}
            busy={exclude.isPending}
            onClick={() => exclude.mutate({ entity: id, action: 'exclude' })}
          >
            Exclude
          </Button>
        </div>
      </td>
    </tr>
  );
}
