import { compareText, type Policy, PUBLIC, type SchemaGraph, type Table, tableIdOf } from '@sbtools/schema';
import { COMMANDS, privilegesOf } from '@sbtools/schema/access';

export interface ApiSurface {
  /** Roles whose rows a policy limits, which shows that they are not trusted with all. */
  roles: string[];
  /** The schemas of the tables on which they are limited. */
  schemas: string[];
  /** Other roles that hold privileges on tables. */
  otherRoles: string[];
}

const admitsAll = ({ using, withCheck }: Policy): boolean =>
  [using, withCheck].every((condition) => condition === undefined || /^[(\s]*true[)\s]*$/i.test(condition));

/** The roles that a plain PostgreSQL schema treats as untrusted, told from its grants and policies. */
export function findApiSurface(graph: SchemaGraph): ApiSurface {
  const named = [
    ...graph.tables.flatMap(({ grants }) => grants.map(({ grantee }) => grantee)),
    ...graph.policies.flatMap(({ roles }) => roles),
  ];
  const candidates = [...new Set(named)]
    .filter((role) => role !== PUBLIC && role !== graph.migrationRole)
    .sort(compareText);
  const limits = candidates.map((role) => ({ role, tables: tablesThatLimit(graph, role) }));
  return {
    roles: limits.filter(({ tables }) => tables.length > 0).map(({ role }) => role),
    schemas: [...new Set(limits.flatMap(({ tables }) => tables.map(({ schema }) => schema)))].sort(compareText),
    otherRoles: limits.filter(({ tables }) => tables.length === 0).map(({ role }) => role),
  };
}

function tablesThatLimit(graph: SchemaGraph, role: string): Table[] {
  const privileges = privilegesOf(graph, role);
  return graph.tables.filter((table) => {
    const policies = graph.policies.filter(
      (policy) => tableIdOf(policy) === table.id && policy.roles.some(privileges.isCoveredBy),
    );
    // Grants are often made by a provisioning script, so being named in a policy counts as having them.
    const reaches =
      policies.some(({ roles }) => roles.includes(role)) ||
      COMMANDS.some((command) => privileges.onRelation(table, command, { isBound: true }));
    const open = policies.filter((policy) => policy.permissive && admitsAll(policy));
    const isOverridden = ({ command, permissive }: Policy): boolean =>
      permissive && open.some((policy) => policy.command === 'ALL' || policy.command === command);
    return (
      reaches && privileges.isSubjectTo(table) && policies.some((policy) => !admitsAll(policy) && !isOverridden(policy))
    );
  });
}
