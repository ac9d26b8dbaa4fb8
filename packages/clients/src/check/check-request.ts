import type { Request } from '../request.js';
import { checkSelectsAndFilters } from './columns.js';
import { checkFunctionCall } from './functions.js';
import { checkPermission, checkPolicies, checkPrivilege } from './permissions.js';
import { type Api, type Relation, RequestCheck, relationNamed } from './request-check.js';
import { checkWrite } from './writes.js';

/** What a request uses of a schema, and why it would fail there. */
export function checkRequest(request: Request, api: Api): RequestCheck {
  const check = new RequestCheck(request, api);
  if (request.kind === 'function') checkFunctionCall(check);
  else if (request.kind === 'bucket') checkBucket(check);
  else checkRelation(check);
  return check;
}

function checkRelation(check: RequestCheck): void {
  const { request, api } = check;
  const { schema, name, command, upsert, at } = request;
  const relation = relationNamed(api, schema, name);
  if (!relation) {
    const objectId = `${schema}.${name}`;
    const fix =
      'Change the call first, and deploy it before the table goes. After a rename, a view with the old name keeps it working.';
    check.uses.push({ objectId, command, at });
    check.report({
      code: 'CLIENT_MISSING_RELATION',
      objectId,
      what: `uses ${objectId}, which does not exist`,
      fix,
      isBlocking: true,
      mayBeByHand: true,
    });
    return;
  }
  if (request.kind === 'realtime') checkPublished(check, relation);
  if (command) checkPermission(check, relation, command);
  else check.uses.push({ objectId: relation.id, command: request.kind === 'realtime' ? 'subscribe' : undefined, at });
  if (upsert && !upsert.ignoresDuplicates && checkPrivilege(check, relation, 'update'))
    check.uses.push({ objectId: relation.id, command: 'update', at });
  // Returning rows, or filtering those to change, reads them.
  if (
    command &&
    command !== 'select' &&
    request.selects.length + request.columns.length > 0 &&
    check.problems.length === 0
  )
    checkPermission(check, relation, 'select');
  checkWrite(check, relation);
  checkSelectsAndFilters(check, relation);
}

function checkPublished(check: RequestCheck, { id, schema, name }: Relation): void {
  const publication = check.api.catalog.publications().find((each) => each.name === 'supabase_realtime');
  const { allTables = false, schemas = [], tables = [] } = publication ?? {};
  if (allTables || schemas.includes(schema) || tables.some((table) => table.schema === schema && table.name === name))
    return;
  check.report({
    code: 'CLIENT_NOT_PUBLISHED',
    objectId: id,
    what: `listens to ${id}, which is not in the publication supabase_realtime, so no change arrives`,
    fix: 'Add the table to that publication in a migration.',
    mayBeByHand: tables.length === 0,
  });
}

function checkBucket(check: RequestCheck): void {
  const { request, api } = check;
  const objectId = `storage.buckets.${request.name}`;
  check.uses.push({ objectId, command: request.command, at: request.at });
  const objects = relationNamed(api, 'storage', 'objects');
  if (!api.hasBucket(request.name)) {
    const what = `uses the bucket ${request.name}, which does not exist`;
    check.report({
      code: 'CLIENT_MISSING_BUCKET',
      objectId,
      what,
      fix: 'Make the bucket in a migration, or change the call.',
      isBlocking: true,
      mayBeByHand: true,
    });
  } else if (objects && request.command) checkPolicies(check, objects, request.command);
}
