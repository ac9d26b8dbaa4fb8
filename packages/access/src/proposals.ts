import { qualifiedName, quoteIdent, type Table } from '@sbtools/schema';
import type { RlsPlanData } from '@sbtools/sdk';
import type { Audit } from './audit.js';
import { ownerColumnOf, tenantColumnOf } from './column-names.js';
import { gapsOf, granteesOf, revokeAll } from './reach.js';

/** A condition that holds for the rows of the caller's tenants, through a table of memberships. */
function memberCondition(
  table: Table,
  memberships: readonly Table[],
): { column: string; condition: string } | undefined {
  const column = tenantColumnOf(table);
  const type = table.columns.find(({ name }) => name === column)?.type;
  const members = memberships.find(
    (each) => each !== table && each.columns.some((own) => own.name === column && own.type === type),
  );
  const user = members && ownerColumnOf(members);
  if (column === undefined || !members || user === undefined) return undefined;
  const tenant = quoteIdent(column);
  return {
    column,
    condition: `${tenant} in (select m.${tenant} from ${qualifiedName(members)} m where m.${quoteIdent(user)} = (select auth.uid()))`,
  };
}

export function ownerCondition(table: Table | undefined): string | undefined {
  const column = table && ownerColumnOf(table);
  return column && `${quoteIdent(column)} = (select auth.uid())`;
}

/** Policies for the tables that lack them, from their owner and tenant columns. */
export function proposePolicies(audit: Audit): RlsPlanData {
  const { graph, world } = audit;
  const memberships = graph.tables.filter(
    (table) => /member|_users$|^users?_/i.test(table.name) && tenantColumnOf(table) && ownerColumnOf(table),
  );
  const proposals = graph.tables.flatMap((table): RlsPlanData['proposals'] => {
    if (table.kind === 'foreign' || !world.serves(table.schema) || granteesOf(audit, table).callers.length === 0)
      return [];
    const gaps = gapsOf(audit, table);
    if (table.rlsEnabled && (gaps.commands.length === 0 || table.partitionOf)) return [];
    const name = qualifiedName(table);
    const enable = table.rlsEnabled ? [] : [`alter table ${name} enable row level security;`];
    const canIdentify = world.settings.profile === 'supabase' && !table.partitionOf;
    const member = canIdentify ? memberCondition(table, memberships) : undefined;
    const condition = member?.condition ?? (canIdentify ? ownerCondition(table) : undefined);
    // Whoever could write their own membership could join any tenant.
    const commands = gaps.commands.filter(
      (command) => condition !== undefined && (command === 'select' || !memberships.includes(table)),
    );
    const closed = granteesOf(
      audit,
      table,
      gaps.commands.filter((command) => !commands.includes(command)),
    );
    const basis = member ? 'member' : condition ? 'owner' : 'closed';
    const policies = commands.map(
      (command) =>
        `create policy ${quoteIdent(`sbt_${basis}_${command}`)} on ${name} for ${command} to authenticated\n  ${command === 'insert' ? 'with check' : 'using'} (${condition});`,
    );
    const revoke =
      closed.commands.length === 4
        ? revokeAll(table, closed)
        : `revoke ${closed.commands.join(', ')} on ${name} from ${closed.from};`;
    const sql = [...enable, ...policies, ...(closed.commands.length > 0 ? [revoke] : [])].join('\n');
    return [
      { objectId: table.id, basis, column: member?.column ?? (condition && ownerColumnOf(table)), commands, sql },
    ];
  });
  return { proposals };
}
