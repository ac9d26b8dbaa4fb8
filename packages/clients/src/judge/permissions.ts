import type { Policy } from '@sbtools/schema';
import type { Privileges } from '@sbtools/schema/access';
import type { Command, Place } from '../request.js';
import { isTable, type Judgement, type Problem, type Relation } from './judgement.js';

/** Reports a problem if no role that the client can have passes the test. A user can be signed in or not. */
export function requireOfRole(
  judgement: Judgement,
  passes: (role: Privileges) => boolean,
  problem: Omit<Problem, 'at'>,
  at?: Place,
): boolean {
  const { request, api } = judgement;
  const [asUser, asService] = [api.users.length === 0 || api.users.some(passes), passes(api.service)];
  if (request.role === 'service' ? asService : asUser) return true;
  judgement.report({ ...problem, ifUser: request.role === 'unknown' && asService }, at);
  return false;
}

export const whoCalls = ({ request }: Judgement): string => (request.role === 'service' ? 'service_role' : 'a user');

const letsRowsThrough = (
  { permissive, command: covered, roles, using, withCheck }: Policy,
  command: Command,
  role: Privileges,
): boolean =>
  permissive &&
  (covered === 'ALL' || covered === command.toUpperCase()) &&
  roles.some(role.isCoveredBy) &&
  !/^\(*false\)*$/i.test((command === 'insert' ? (withCheck ?? using) : using) ?? '');

export function checkPermission(judgement: Judgement, relation: Relation, command: Command, at?: Place): void {
  judgement.uses.push({ objectId: relation.id, command, at: at ?? judgement.request.at });
  if (checkPrivilege(judgement, relation, command, at)) checkPolicies(judgement, relation, command, at);
}

export function checkPrivilege(judgement: Judgement, relation: Relation, command: Command, at?: Place): boolean {
  // Nothing is known of who may use a table that no migration makes.
  if (relation.columnsUnknown && !relation.origin) return false;
  const what = `needs ${command.toUpperCase()} on ${relation.id}, which ${whoCalls(judgement)} does not have`;
  const fix = 'Grant it, or make the call from a server with the service key.';
  return requireOfRole(
    judgement,
    (role) => role.onRelation(relation, command) !== undefined,
    { code: 'CLIENT_DENIED', objectId: relation.id, what, fix },
    at,
  );
}

export function checkPolicies(judgement: Judgement, relation: Relation, command: Command, at?: Place): void {
  if (!isTable(relation)) return;
  const policies = judgement.api.catalog.policies(relation.id);
  const outcome = {
    select: 'finds no rows',
    insert: 'is refused',
    update: 'changes no rows, with no error',
    delete: 'deletes no rows, with no error',
  }[command];
  requireOfRole(
    judgement,
    (role) =>
      role === judgement.api.service ||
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
  judgement: Judgement,
  relation: Relation,
  column: string,
  command: Command,
  at: Place,
): void {
  if (judgement.request.kind !== 'table' || !relation.columns.some(({ grants }) => grants)) return;
  const holders = [...judgement.api.users, judgement.api.service].filter((role) => role.onRelation(relation, command));
  if (judgement.request.role !== 'service' && !judgement.api.users.some((role) => holders.includes(role))) return;
  const objectId = `${relation.id}.${column}`;
  const what = `needs ${command.toUpperCase()} on the column ${objectId}, which ${whoCalls(judgement)} does not have`;
  const holds = (role: Privileges): boolean =>
    holders.includes(role) && (role.onRelation(relation, command)?.columns?.includes(column) ?? true);
  requireOfRole(
    judgement,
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
