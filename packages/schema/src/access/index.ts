import type { Grant, SchemaGraph, Table, View } from '../graph/index.js';
import { PUBLIC } from '../ids.js';

export const COMMANDS = ['select', 'insert', 'update', 'delete'] as const;
export type Command = (typeof COMMANDS)[number];

interface Owned {
  owner?: string;
  grants: Grant[];
  ownerRevoked?: string[];
}

/** A privilege that a role holds. */
export interface Held {
  /** The grantees that it comes through: the role itself, `public`, or a role that it inherits. */
  via: string[];
  /** When it covers only some columns. */
  columns?: string[];
}

/** What one role may do, as PostgreSQL's `has_*_privilege` functions would say. */
export interface Privileges {
  role: string;
  /** Whether a grant or a policy that names this role applies. */
  isCoveredBy(grantee: string): boolean;
  usesSchema(schema: string): boolean;
  /** Each includes the use of the object's schema, unless a view or a policy is bound to the object. */
  onRelation(relation: Table | View, command: Command, way?: { isBound?: boolean }): Held | undefined;
  onFunction(routine: Owned & { schema: string }, way?: { isBound?: boolean }): Held | undefined;
  /** Whether the table's policies bind it. */
  isSubjectTo(table: Table): boolean;
}

const BUILT_IN_GRANTS: Record<Command, string> = {
  select: 'pg_read_all_data',
  insert: 'pg_write_all_data',
  update: 'pg_write_all_data',
  delete: 'pg_write_all_data',
};

export function privilegesOf(graph: SchemaGraph, role: string): Privileges {
  const roles = new Map(graph.roles.map((each) => [each.name, each]));
  const schemas = new Map(graph.schemas.map((schema) => [schema.name, schema]));
  const inherited = new Set([role]);
  for (const name of inherited)
    for (const membership of roles.get(name)?.memberOf ?? []) if (membership.inherit) inherited.add(membership.role);
  const { superuser = false, bypassRls = false } = roles.get(role) ?? {};
  const isCoveredBy = (grantee: string): boolean => grantee === PUBLIC || inherited.has(grantee);

  function grantees({ owner, grants, ownerRevoked }: Owned, privilege: string): string[] {
    const granted = grants
      .filter((grant) => isCoveredBy(grant.grantee) && grant.privileges.includes(privilege))
      .map((grant) => grant.grantee);
    if (owner !== undefined && inherited.has(owner) && !ownerRevoked?.includes(privilege)) granted.push(owner);
    return superuser ? [role] : granted;
  }

  function usesSchema(name: string): boolean {
    const schema = schemas.get(name);
    // Of a schema that was made by hand nothing is known, so it is taken to be open.
    return !schema || grantees(schema, 'USAGE').length > 0 || Object.values(BUILT_IN_GRANTS).some(isCoveredBy);
  }

  function onRelation(relation: Table | View, command: Command, way?: { isBound?: boolean }): Held | undefined {
    if (!way?.isBound && !usesSchema(relation.schema)) return undefined;
    const privilege = command.toUpperCase();
    const via = [...grantees(relation, privilege), ...[BUILT_IN_GRANTS[command]].filter(isCoveredBy)];
    if (via.length > 0) return { via };
    const granted = relation.columns.flatMap(({ name, grants }) =>
      grants ? grantees({ grants }, privilege).map((grantee) => ({ name, grantee })) : [],
    );
    if (granted.length === 0) return undefined;
    return {
      via: [...new Set(granted.map(({ grantee }) => grantee))],
      columns: [...new Set(granted.map(({ name }) => name))],
    };
  }

  return {
    role,
    isCoveredBy,
    usesSchema,
    onRelation,
    onFunction(routine, way) {
      const via = way?.isBound || usesSchema(routine.schema) ? grantees(routine, 'EXECUTE') : [];
      return via.length > 0 ? { via } : undefined;
    },
    isSubjectTo: (table) =>
      table.rlsEnabled && !superuser && !bypassRls && (table.rlsForced === true || !inherited.has(table.owner ?? '')),
  };
}
