import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import type { RlsPlanData } from '@sbtools/sdk';
import type { Audit } from './audit.js';
import { gapsOf, granteesOf, revokeAll } from './grants.js';
import { isUniqueColumn, keysOf } from './schema-index.js';

export type Proposal = RlsPlanData['proposals'][number];

const OWNER_NAME = /^(user|owner|author|creator|profile)_?id$|^(owner|created_?by)$/i;
const TENANT_NAME = /^(org|organi[sz]ation|tenant|team|workspace|account|company|project)_?id$/i;
const ME = '(select auth.uid())';

/** The column that names a row's user. A proposal is for review, so where structure says nothing a name will do. */
function ownerColumnOf(table: Table, audit: Audit): string | undefined {
  const ids = table.columns.filter(({ type }) => type === 'uuid').map(({ name }) => name);
  const users = audit.shapeOf(table).users.filter(({ column }) => ids.includes(column));
  const weight = ({ column, isCompared, isNullable }: (typeof users)[number]): number =>
    Number(isCompared) * 4 + Number(!isNullable) * 2 + Number(OWNER_NAME.test(column));
  return (
    users.toSorted((left, right) => weight(right) - weight(left))[0]?.column ??
    ids.find((name) => OWNER_NAME.test(name))
  );
}

/** What a policy has to ask so that only a row's owner, or its tenant, can write it. */
export function ownerCondition(table: Table, audit: Audit): string | undefined {
  const { condition, isReadOnly } = basisOf(table, audit);
  return isReadOnly ? undefined : condition;
}

/** The column by which a table pairs each user with tenants: it is looked up so, or the pair is its key. */
function tenantColumnOf(table: Table, audit: Audit): string | undefined {
  const user = ownerColumnOf(table, audit);
  const { isMembership, parents } = audit.shapeOf(table);
  if (isMembership || user === undefined)
    return isMembership ? parents.find(({ isCompared }) => isCompared)?.column : undefined;
  const paired = keysOf(table)
    .find((key) => key.length === 2 && key.includes(user))
    ?.find((column) => column !== user);
  return /member|_users$|^users?_|staff/i.test(table.name)
    ? (paired ?? table.columns.find(({ name }) => TENANT_NAME.test(name))?.name)
    : undefined;
}

interface Basis {
  basis: Proposal['basis'];
  column?: string;
  condition?: string;
  /** Whoever could write a membership, or a tenant, could join or take over any. */
  isReadOnly?: boolean;
}

function basisOf(table: Table, audit: Audit): Basis {
  const { graph, index } = audit;
  if (index.settings.profile !== 'supabase' || table.partitionOf) return { basis: 'closed' };
  const memberships = graph.tables.flatMap((each) => {
    const tenant = tenantColumnOf(each, audit);
    return tenant === undefined ? [] : { members: each, tenant };
  });
  const isMembership = memberships.some(({ members }) => members === table);
  for (const { members, tenant } of isMembership ? [] : memberships) {
    const column =
      audit
        .ownershipOf(members)
        .columnsLike(members, tenant)
        .find((each) => each.table === table)?.name ??
      table.columns.find(
        ({ name, type }) => name === tenant && members.columns.some((each) => each.name === name && each.type === type),
      )?.name;
    if (column === undefined) continue;
    const mine = `select m.${quoteIdent(tenant)} from ${qualifiedName(members)} m where m.${quoteIdent(ownerColumnOf(members, audit) ?? '')} = ${ME}`;
    return {
      basis: 'member',
      column,
      condition: `${quoteIdent(column)} in (${mine})`,
      isReadOnly: isUniqueColumn(table, column),
    };
  }
  const owner = ownerColumnOf(table, audit);
  const { parents, describesCaller } = audit.shapeOf(table);
  const parent = parents.find(({ target, isNullable }) => target && target.table !== table && !isNullable);
  const isVisible =
    parent?.target &&
    `exists (select from ${qualifiedName(parent.target.table)} p where p.${quoteIdent(parent.target.column)} = ${quoteIdent(table.name)}.${quoteIdent(parent.column)}${ownsParent(parent.target.table, audit)})`;
  // A guard that reads the table believes what is in it.
  const isTrusted = isMembership || (describesCaller && audit.ownershipOf().usage.consulted.has(table));
  if (owner !== undefined)
    return { basis: 'owner', column: owner, condition: `${quoteIdent(owner)} = ${ME}`, isReadOnly: isTrusted };
  return isVisible ? { basis: 'owner', column: parent.column, condition: isVisible } : { basis: 'closed' };
}

/** The parent's own policies apply to the subquery. Where they let anyone read, its owner has to be asked for. */
function ownsParent(parent: Table, audit: Audit): string {
  const isPublic = audit.index
    .policies(parent.id)
    .some(({ id }) => audit.exposures.policies[id]?.some(({ command }) => command === 'select'));
  const owner = isPublic ? ownerColumnOf(parent, audit) : undefined;
  return isPublic ? ` and ${owner === undefined ? 'false' : `p.${quoteIdent(owner)} = ${ME}`}` : '';
}

/** Row-level security for a table, with the policies that the schema implies. What they do not cover is revoked. */
export function proposalFor(table: Table, audit: Audit): Proposal {
  const gaps = gapsOf(audit, table);
  const name = qualifiedName(table);
  const { basis, column, condition, isReadOnly } = basisOf(table, audit);
  const commands = gaps.commands.filter((command) => condition !== undefined && (command === 'select' || !isReadOnly));
  const closed = granteesOf(
    audit,
    table,
    gaps.commands.filter((command) => !commands.includes(command)),
  );
  const policies = commands.map(
    (command) =>
      `create policy ${quoteIdent(`sbt_${basis}_${command}`)} on ${name} for ${command} to authenticated\n  ${command === 'insert' ? 'with check' : 'using'} (${condition});`,
  );
  const revoke =
    closed.commands.length === 4
      ? revokeAll(table, closed)
      : `revoke ${closed.commands.join(', ')} on ${name} from ${closed.from};`;
  const enable = table.rlsEnabled ? [] : [`alter table ${name} enable row level security;`];
  const sql = [...enable, ...policies, ...(closed.commands.length > 0 ? [revoke] : [])].join('\n');
  return { objectId: table.id, basis, column, commands, sql };
}

/** Policies for the tables that lack them. */
export function proposePolicies(audit: Audit): RlsPlanData {
  const lacking = audit.graph.tables.filter((table) => {
    if (table.kind === 'foreign' || !audit.index.serves(table.schema) || granteesOf(audit, table).callers.length === 0)
      return false;
    return !table.rlsEnabled || (gapsOf(audit, table).commands.length > 0 && !table.partitionOf);
  });
  return { proposals: lacking.map((table) => proposalFor(table, audit)) };
}
