import type { Policy } from '@sbtools/schema';
import type { Privileges } from '@sbtools/schema/access';
import type { Command, Place } from '../request.js';
import { isTable, type Problem, type Relation, type RequestCheck } from './request-check.js';

/** Reports a problem if no role that the client can have passes the test. A user can be signed in or not. */
export function requireOfRole(
  check: RequestCheck,
  passes: (role: Privileges) => boolean,
  problem: Omit<Problem, 'at'>,
  at?: Place,
): boolean {
  const { request, api } = check;
  const [asUser, asService] = [api.users.length === 0 || api.users.some(passes), passes(api.service)];
  if (request.role === 'service' ? asService : asUser) return true;
  check.report({ ...problem, ifUser: request.role === 'unknown' && asService }, at);
  return false;
}

export const whoCalls = ({ request }: RequestCheck): string => (request.role === 'service' ? 'service_role' : 'a user');

const letsRowsThrough = (
  { permissive, command: covered, roles, using, withCheck }: Policy,
  command: Command,
  role: Privileges,
): boolean =>
  permissive &&
  (covered === 'ALL' || covered === command.toUpperCase()) &&
  roles.some(role.isCoveredBy) &&
  !/^\(*false\)*$/i.test((command === 'insert' ? (withCheck ?? using) : using) ?? '');

export function checkPermission(check: RequestCheck, relation: Relation, command: Command, at?: Place): void {
  check.uses.push({ objectId: relation.id, command, at: at ?? check.request.at });
  if (checkPrivilege(check, relation, command, at)) checkPolicies(check, relation, command, at);
}

export function checkPrivilege(check: RequestCheck, relation: Relation, command: Command, at?: Place): boolean {
  // Nothing is known of who may use a table that no migration makes.
  if (relation.columnsUnknown && !relation.origin) return false;
  const what = `needs ${command.toUpperCase()} on ${relation.id}, which ${whoCalls(check)} does not have`;
  const fix = 'Grant it, or make the call from a server with the service key.';
  return requireOfRole(
    check,
    (role) => role.onRelation(relation, command) !== undefined,
    { code: 'CLIENT_DENIED', objectId: relation.id, what, fix },
    at,
  );
}

export function checkPolicies(check: RequestCheck, relation: Relation, command: Command, at?: Place): void {
  if (!isTable(relation)) return;
  const policies = check.api.catalog.policies(relation.id);
  const outcome = {
    select: 'finds no rows',
    insert: 'is refused',
    update: 'changes no rows, with no error',
    delete: 'deletes no rows, with no error',
  }[command];
  requireOfRole(
    check,
    (role) =>
      role === check.api.service ||
      !role.isSubjectTo(relation) ||
      policies.some((policy) => letsRowsThrough(policy, command, role)),
    {
      code: 'CLIENT_NO_ROWS',
      objectId: relation.id,
      what: `${outcome}: no policy on ${relation.id} lets a user ${command}`,
      fix: 'Add a policy with sbt add-policy, or make the call from a server with the service key.',
      mayBeByHand: relation.schema === 'storage',
    },
    at,
  );
}

/** For a relation on which a role holds a command for only some columns. */
export function checkColumnPrivilege(
  check: RequestCheck,
  relation: Relation,
  column: string,
  command: Command,
  at: Place,
): void {
  if (check.request.kind !== 'table' || !relation.columns.some(({ grants }) => grants)) return;
  const holders = [...check.api.users, check.api.service].filter((role) => role.onRelation(relation, command));
  if (check.request.role !== 'service' && !check.api.users.some((role) => holders.includes(role))) return;
  const objectId = `${relation.id}.${column}`;
  const what = `needs ${command.toUpperCase()} on the column ${objectId}, which ${whoCalls(check)} does not have`;
  const holds = (role: Privileges): boolean =>
    holders.includes(role) && (role.onRelation(relation, command)?.columns?.includes(column) ?? true);
  requireOfRole(
    check,
    holds,
    {
      code: 'CLIENT_DENIED',
      objectId,
      what,
      fix: 'Grant it on that column, or name only the columns that are granted.',
    },
    at,
  );
}
