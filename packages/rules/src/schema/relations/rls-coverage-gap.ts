import { gapsOf } from '@sbtools/access';
import { qualifiedName } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { migration } from '../remedies.js';
import type { Report } from '../rule.js';

export const rlsCoverageGap: Rule = defineRule({
  code: 'RLS_COVERAGE_GAP',
  severity: 'error',
  category: 'coverage',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      if (
        !table.rlsEnabled ||
        table.partitionOf ||
        !audit.index.serves(table.schema) ||
        audit.index.policies(table.id).length === 0
      )
        return [];
      const { commands, from } = gapsOf(audit, table);
      if (commands.length === 0) return [];
      return [
        {
          object: table,
          variant: commands.join(),
          message: `No policy on ${table.id} covers ${listed(
            commands.map((command) => command.toUpperCase()),
            'or',
          )}, which API roles are granted. Those requests do nothing or fail.`,
          ...migration(
            'Revoke the commands that no policy covers',
            `revoke ${commands.join(', ')} on ${qualifiedName(table)} from ${from};`,
          ),
        },
      ];
    }),
});
