import type { Request } from '../request.js';
import { checkSelectsAndFilters } from './columns.js';
import { checkFunctionCall } from './functions.js';
import { type Api, Judgement, type Relation, relationNamed } from './judgement.js';
import { checkPermission, checkPolicies, checkPrivilege } from './permissions.js';
import { checkWrite } from './writes.js';

/** What a request uses of a schema, and why it would fail there. */
export function judgeRequest(request: Request, api: Api): Judgement {
  const judgement = new Judgement(request, api);
  if (request.kind === 'function') checkFunctionCall(judgement);
  else if (request.kind === 'bucket') checkBucket(judgement);
  else checkRelation(judgement);
  return judgement;
}

function checkRelation(judgement: Judgement): void {
  const { request, api } = judgement;
  const { schema, name, command, upsert, at } = request;
  const relation = relationNamed(api, schema, name);
  if (!relation) {
    const objectId = `${schema}.${name}`;
    const fix =
      'Change the call first, and deploy it before the table goes. After a rename, a view with the old name keeps it working.';
    judgement.uses.push({ objectId, command, at });
    judgement.report({
      code: 'CLIENT_MISSING_RELATION',
      objectId,
      what: `uses ${objectId}, which does not exist`,
      fix,
      isBlocking: true,
      mayBeByHand: true,
    });
    return;
  }
  if (request.kind === 'realtime') checkPublished(judgement, relation);
  if (command) checkPermission(judgement, relation, command);
  else
    judgement.uses.push({ objectId: relation.id, command: request.kind === 'realtime' ? 'subscribe' : undefined, at });
  if (upsert && !upsert.ignoresDuplicates && checkPrivilege(judgement, relation, 'update'))
    judgement.uses.push({ objectId: relation.id, command: 'update', at });
  // Returning rows, or filtering those to change, reads them.
  if (
    command &&
    command !== 'select' &&
    request.selects.length + request.columns.length > 0 &&
    judgement.problems.length === 0
  )
    checkPermission(judgement, relation, 'select');
  checkWrite(judgement, relation);
  checkSelectsAndFilters(judgement, relation);
}

function checkPublished(judgement: Judgement, { id, schema, name }: Relation): void {
  const publication = judgement.api.catalog.publications().find((each) => each.name === 'supabase_realtime');
  const { allTables = false, schemas = [], tables = [] } = publication ?? {};
  if (allTables || schemas.includes(schema) || tables.some((table) => table.schema === schema && table.name === name))
    return;
  judgement.report({
    code: 'CLIENT_NOT_PUBLISHED',
    objectId: id,
    what: `listens to ${id}, which is not in the publication supabase_realtime, so no change arrives`,
    fix: 'Add the table to that publication in a migration.',
    mayBeByHand: tables.length === 0,
  });
}

function checkBucket(judgement: Judgement): void {
  const { request, api } = judgement;
  const objectId = `storage.buckets.${request.name}`;
  judgement.uses.push({ objectId, command: request.command, at: request.at });
  const objects = relationNamed(api, 'storage', 'objects');
  if (!api.hasBucket(request.name)) {
    const what = `uses the bucket ${request.name}, which does not exist`;
    judgement.report({
      code: 'CLIENT_MISSING_BUCKET',
      objectId,
      what,
      fix: 'Make the bucket in a migration, or change the call.',
      isBlocking: true,
      mayBeByHand: true,
    });
  } else if (objects && request.command) checkPolicies(judgement, objects, request.command);
}
