import type { EndpointNode } from '@sbtools/sdk';
import { Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import { useAction } from '../../api/use-action.js';
import { Badge } from '../../ui/badge.js';
import { Button } from '../../ui/button.js';
import { ErrorNotice } from '../../ui/notice.js';
import { Panel } from '../../ui/panel.js';
import { usePaged } from '../../ui/use-paged.js';

export function Endpoints({ endpoints }: { endpoints: EndpointNode[] }): ReactNode {
  const map = useAction('studio-endpoint-map');
  const { shown, more } = usePaged(endpoints, 25);
  const action = (
    <Button icon={Waypoints} busy={map.isPending} onClick={() => map.mutate({})}>
      Map Endpoints
    </Button>
  );
  return (
    <Panel
      title="Endpoints"
      aside={endpoints.length > 0 && <span className="tab-count">{endpoints.length}</span>}
      actions={action}
    >
      <ErrorNotice banner error={map.error} />
      {endpoints.length === 0 ? (
        <p className="muted padded">
          {map.isSuccess
            ? 'The API serves none of the managed tables and functions.'
            : 'Work out what the API serves for the managed tables and functions, and to whom.'}
        </p>
      ) : (
        <table className="table" aria-label="Endpoints">
          <thead>
            <tr>
              <th>Path</th>
              <th>Kind</th>
              <th>Methods</th>
              <th>Roles</th>
            </tr>
          </thead>
          <tbody>
            {shown.map(({ id, objectId, path, type, methods, allowedRoles }) => (
              <tr key={id}>
                <th scope="row" className="mono breakable" title={objectId}>
                  {path}
                </th>
                <td>
                  <Badge>{type === 'rpc' ? 'RPC' : 'Table'}</Badge>
                </td>
                <td className="mono soft">{methods.join(' ')}</td>
                <td className="soft">{allowedRoles.join(', ') || 'None'}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {more}
    </Panel>
  );
}
