import { type Routine, type Table, tableIdOf, type View } from '@sbtools/schema';
import { COMMANDS } from '@sbtools/schema/access';
import type { AccessCell, AccessMatrixData, AccessObject } from '@sbtools/sdk';
import type { Audit } from '../audit.js';
import { rolesOf } from '../grants.js';
import { isCallable } from '../search/entry-points.js';
import type { Caller } from '../stranger.js';
import { checkRoutine, checkTable, checkView, NO_PRIVILEGE } from './cells.js';

function relationCells(audit: Audit, relation: Table | View, caller: Caller): AccessCell[] {
  const { role, privileges } = caller;
  return ('definition' in relation ? (['select'] as const) : COMMANDS).map((command) => {
    const held = privileges.onRelation(relation, command);
    const checked = !held
      ? NO_PRIVILEGE
      : 'definition' in relation
        ? checkView(audit, relation, caller)
        : checkTable(audit, relation, command, caller);
    return {
      role,
      command,
      ...checked,
      via: [],
      ...held,
      policies: audit.index.policiesFor(relation.id, role, command).map(({ id }) => id),
    };
  });
}

function routineCell(audit: Audit, routine: Routine, caller: Caller): AccessCell {
  const held = caller.privileges.onFunction(routine);
  return {
    role: caller.role,
    command: 'execute',
    ...(held ? checkRoutine(audit, routine, caller) : NO_PRIVILEGE),
    via: held?.via ?? [],
    policies: [],
  };
}

/** Role by object by command, for all that is served or that an API role holds a privilege on. */
export function buildMatrix(audit: Audit): AccessMatrixData {
  const { graph, index, callers } = audit;
  const own = new Set(graph.tables.map(({ id }) => id));
  const platformTables = [...new Set(graph.policies.map(tableIdOf))].flatMap((id) =>
    own.has(id) ? [] : (index.table(id) ?? []),
  );
  const objectOf = (
    kind: AccessObject['kind'],
    { id, schema, origin }: Table | View | Routine,
    cells: AccessCell[],
  ): AccessObject => ({ id, kind, served: index.serves(schema), file: origin?.file, line: origin?.line, cells });
  const objects = [
    ...[...graph.tables, ...platformTables].map((table) =>
      objectOf(
        'table',
        table,
        callers.flatMap((caller) => relationCells(audit, table, caller)),
      ),
    ),
    ...graph.views.map((view) =>
      objectOf(
        'view',
        view,
        callers.flatMap((caller) => relationCells(audit, view, caller)),
      ),
    ),
    ...graph.functions.filter(isCallable).map((routine) =>
      objectOf(
        'function',
        routine,
        callers.map((caller) => routineCell(audit, routine, caller)),
      ),
    ),
  ];
  return {
    roles: rolesOf(callers),
    objects: objects.filter(({ served, cells }) => served || cells.some(({ via }) => via.length > 0)),
  };
}
