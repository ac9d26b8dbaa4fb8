import { objectId, qualifiedName } from '@sbtools/schema';
import { invalid, readQuery } from '../input/fragments.js';
import { checkNewName, itemsOf } from '../input/known-schema.js';
import { type Plan, type Scaffolding, script } from '../scaffolding.js';
import type { CreateViewInput } from '../tools/create-view.js';
import { grant, holds, revoke, schemaCreation, schemaUsage, serviceRoles } from './privileges.js';

export function planCreateView(scaffolding: Scaffolding, { schema, name, query, roles }: CreateViewInput): Plan {
  const { known, parser, settings } = scaffolding;
  if (settings.postgresVersion < 15) {
    throw invalid(
      "Before PostgreSQL 15 a view always has its owner's rights",
      'Use a function, or correct "postgresVersion" in config.',
    );
  }
  const id = objectId(schema, checkNewName('name', name));
  const newSchema = schemaCreation(scaffolding, schema);
  const replaces = known.graph.views.some((view) => view.id === id && !view.materialized);
  if (!replaces) known.checkFree(schema, name);
  const select = readQuery(parser, query);
  const sources = known.checkNames(select.tree);

  const named = itemsOf(roles).map((role) => known.role(role));
  const able = settings.apiRoles.filter(
    (role) => sources.length > 0 && sources.every(({ grants }) => holds(grants, role, 'SELECT')),
  );
  const readers = [...new Set([...(named.length > 0 ? named : able), ...serviceRoles(scaffolding)])];
  const view = qualifiedName({ schema, name });
  const privileges = [
    revoke('all', view, settings.apiRoles),
    schemaUsage(scaffolding, schema, readers),
    grant('select', view, readers),
  ];
  const sql = script(
    newSchema,
    `create or replace view ${view} with (security_invoker = true) as\n${select.sql}`,
    (!replaces || named.length > 0) && privileges,
  );
  return {
    objectId: id,
    declaration: { kind: 'views', schema, name, sql },
    drafts: [{ name: `view_${name}`, sql, down: replaces ? undefined : script(`drop view ${view}`) }],
  };
}
