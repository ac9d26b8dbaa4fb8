import { type Adapter, introspect } from '@sbtools/postgres';
import { type Grant, type Profile, type SchemaGraph, schemaGraph, sortedBy } from '@sbtools/schema';
import type { MigrationOp } from '../../operations/index.js';
import { planChanges } from '../diff-schemas.js';
import { aclOf } from '../objects/grants.js';
import { asMadeBy } from './like-target.js';

// A target can have default privileges that no file of the project set. The grants that follow from them are not the
// project's to revoke, nor to hand out to older objects.

type Schemas = (schema: string | undefined) => boolean;

function defaultsToSet(from: SchemaGraph, to: SchemaGraph, isWanted: Schemas): MigrationOp[] {
  const defaultsOf = ({ postgresVersion, defaultPrivileges }: SchemaGraph): SchemaGraph =>
    schemaGraph({
      postgresVersion,
      defaultPrivileges: defaultPrivileges.filter(
        ({ role, schema }) => role === from.migrationRole && isWanted(schema),
      ),
    });
  return planChanges(defaultsOf(from), defaultsOf(asMadeBy(to, from.migrationRole)));
}

const schemasOf =
  ({ schemas }: SchemaGraph): Schemas =>
  (schema) =>
    schema === undefined || schemas.some(({ name }) => name === schema);

export const hasOtherDefaults = (target: SchemaGraph, loaded: SchemaGraph): boolean =>
  defaultsToSet(loaded, target, schemasOf(loaded)).length > 0;

/** Gives a shadow the target's default privileges. Those of a schema are set as soon as that schema is created. */
export async function withDefaultPrivilegesOf(
  target: SchemaGraph,
  shadow: Adapter,
  profile: Profile,
): Promise<Adapter> {
  async function syncDefaults(): Promise<void> {
    const own = await introspect(shadow, { profile });
    for (const { sql } of defaultsToSet(own, target, schemasOf(own))) await shadow.exec(sql);
  }
  await syncDefaults();
  const exec: Adapter['exec'] = async (sql) => {
    const result = await shadow.exec(sql);
    if (/^create\s+schema\b/i.test(sql)) await syncDefaults();
    return result;
  };
  return { ...shadow, exec };
}

interface Holder {
  grants?: Grant[] | undefined;
}

const holdersIn = (graph: SchemaGraph): Map<string, Holder> =>
  new Map<string, Holder>([
    ...[graph.schemas, graph.types, graph.sequences, graph.tables, graph.views, graph.functions].flatMap((list) =>
      list.map((object): [string, Holder] => [object.id, object]),
    ),
    ...graph.tables.flatMap(({ schema, columns }) =>
      columns.flatMap(({ identitySequence: sequence }): [string, Holder][] =>
        sequence ? [[`${schema}.${sequence.name}`, sequence]] : [],
      ),
    ),
  ]);

/**
 * `seeded` is the same SQL as `plain`, loaded under the target's defaults. A privilege on which the two disagree was
 * never stated, so an object that the target has already keeps it as it is. This changes `seeded`.
 */
export function withUnstatedGrantsOf(target: SchemaGraph, plain: SchemaGraph, seeded: SchemaGraph): SchemaGraph {
  const [existing, unseeded] = [holdersIn(target), holdersIn(plain)];
  for (const [id, holder] of holdersIn(seeded)) {
    if (!existing.has(id)) continue;
    const [held, first, second] = [
      aclOf(existing.get(id)?.grants),
      aclOf(unseeded.get(id)?.grants),
      aclOf(holder.grants),
    ];
    const grants = [...new Set([...first.keys(), ...second.keys()])].flatMap((grantee): Grant[] => {
      const stateOf = (name: string): boolean | undefined =>
        (first.get(grantee)?.get(name) === second.get(grantee)?.get(name) ? second : held).get(grantee)?.get(name);
      const names = [...new Set([first, second].flatMap((acl) => [...(acl.get(grantee)?.keys() ?? [])]))].sort();
      const [privileges, grantable] = [names.filter((name) => stateOf(name) !== undefined), names.filter(stateOf)];
      return privileges.length === 0 ? [] : [{ grantee, privileges, ...(grantable.length > 0 && { grantable }) }];
    });
    holder.grants = sortedBy(grants, ({ grantee }) => grantee);
  }
  return seeded;
}
