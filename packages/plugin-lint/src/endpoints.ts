import { inputArguments, type Routine } from '@sbtools/schema';
import {
  type AccessCell,
  type AccessMatrixData,
  type EndpointNode,
  excludedIds,
  type IntentGraphData,
  type Scope,
} from '@sbtools/sdk';

const METHODS: Record<AccessCell['command'], string> = {
  select: 'GET',
  insert: 'POST',
  update: 'PATCH',
  delete: 'DELETE',
  execute: 'POST',
};

/** PostgREST passes arguments by name, or the whole request body as the one unnamed argument. */
function takesRequests({ args }: Routine): boolean {
  const inputs = inputArguments(args);
  const unnamed = inputs.filter(({ name }) => !name);
  return (
    unnamed.length === 0 ||
    (unnamed.length === 1 && ['json', 'jsonb', 'text', 'xml', 'bytea'].includes(inputs[0]?.type ?? ''))
  );
}

/** The routes that PostgREST serves for the objects that sbt manages. */
export function endpointsOf(graph: IntentGraphData, matrix: AccessMatrixData, scope: Scope): EndpointNode[] {
  const excluded = new Set(excludedIds(scope));
  const served = new Map(matrix.objects.filter((object) => object.served).map((object) => [object.id, object]));
  const nodes = [
    ...graph.entities.filter((table) => !table.partitionOf),
    ...graph.views,
    ...graph.functions.filter(takesRequests),
  ];
  return nodes.flatMap((node): EndpointNode[] => {
    const object = served.get(node.id);
    if (!object || excluded.has(node.id) || node.managedStatus === 'excluded' || node.managedStatus === 'opaque')
      return [];
    const allowed = object.cells.filter(({ level }) => level !== 'none');
    const isRpc = 'volatility' in node;
    const methods = new Set(allowed.map(({ command }) => METHODS[command]));
    if (isRpc && methods.size > 0 && node.volatility !== 'volatile') methods.add('GET');
    return [
      {
        id: `endpoint:${node.id}`,
        type: isRpc ? 'rpc' : 'table-crud',
        objectId: node.id,
        path: `${isRpc ? '/rpc' : ''}/${encodeURIComponent(node.name)}`,
        methods: ['GET', 'POST', 'PATCH', 'DELETE'].filter((method) => methods.has(method)),
        allowedRoles: [...new Set(allowed.map(({ role }) => role))],
      },
    ];
  });
}
