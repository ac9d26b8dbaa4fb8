import { type Audit, gapsOf, granteesOf, proposalFor, rankOf, verbsOf, whoAmong, whoIs } from '@sbtools/access';
import { qualifiedName, type Table } from '@sbtools/schema';
import { plural } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { type Fix, migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const rlsDisabled: Rule = defineRule({
  code: 'RLS_DISABLED',
  severity: 'error',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const grantees = granteesOf(audit, table);
      const callers = grantees.callers.filter(({ privileges }) => !privileges.isSubjectTo(table));
      const isGuardedParent = audit.index.table(table.partitionOf?.table ?? '')?.rlsEnabled === true;
      if (callers.length === 0 || table.kind === 'foreign' || (isGuardedParent && !table.rlsEnabled)) return [];
      const isServed = audit.index.serves(table.schema);
      const policies = audit.index.policies(table.id).length;
      const cause = table.rlsEnabled
        ? 'the role owns the table or bypasses row-level security'
        : `row-level security is off${policies > 0 ? `, so its ${plural(policies, 'policy', 'policies')} cannot apply` : ''}`;
      const aside = isServed ? '' : ` Only the API's list of schemas keeps it out of reach.`;
      return [
        {
          object: table,
          at: table.rlsChangedAt,
          severity: isServed ? 'error' : 'warning',
          harm: rankOf(
            whoAmong(callers),
            grantees.commands.map((command) => ({ table: table.id, command })),
            audit,
          ),
          steps: [`Query ${table.id} by its name.`],
          message: `${whoIs(callers)} can ${verbsOf(grantees.commands)} every row of ${table.id}: ${cause}.${aside}`,
          ...fixOf(table, audit),
        },
      ];
    }),
});

function fixOf(table: Table, audit: Audit): Fix {
  const name = qualifiedName(table);
  if (table.rlsEnabled)
    return migration('Apply the policies to its owner too', `alter table ${name} force row level security;`);
  if (audit.index.policies(table.id).length === 0)
    return migration(
      'Enable row-level security, with the policies that the schema implies',
      proposalFor(table, audit).sql,
    );
  const { commands, from } = gapsOf(audit, table);
  const revoke = commands.length > 0 ? `\nrevoke ${commands.join(', ')} on ${name} from ${from};` : '';
  return migration('Enable row-level security', `alter table ${name} enable row level security;${revoke}`);
}
