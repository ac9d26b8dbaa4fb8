import { granteesOf, rankOf, sensitivityOf, whoAmong, whoIs } from '@sbtools/access';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { withholdColumns } from '../column-grants.js';
import type { Report } from '../rule.js';

export const sensitiveColumnsExposed: Rule = defineRule({
  code: 'SENSITIVE_COLUMNS_EXPOSED',
  severity: 'warning',
  category: 'exposure',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const sensitive = table.columns.filter(sensitivityOf);
      if (sensitive.length === 0 || !audit.index.serves(table.schema)) return [];
      const reads = audit.index
        .policies(table.id)
        .flatMap(({ id }) => audit.exposures.policies[id] ?? [])
        .filter(({ command, cause }) => command === 'select' && cause === 'anyone');
      const { users, links } = audit.shapeOf(table);
      const readers = granteesOf(audit, table, ['select']).callers.flatMap((caller) => {
        const own = reads.filter(({ role }) => role === caller.role);
        const isUnpublished = own.some(({ extent }) => extent !== 'marked');
        // People's details are an exposure to visitors. Among signed-in users they may well be a directory.
        const columns = sensitive
          .filter(
            (column) => sensitivityOf(column) === 'secret' || (caller.isAnonymous && isUnpublished && users.length > 0),
          )
          .map(({ name }) => name)
          .filter((name) => caller.privileges.onRelation(table, 'select')?.columns?.includes(name) ?? true);
        return columns.length > 0 && (own.length > 0 || !caller.privileges.isSubjectTo(table))
          ? { caller, columns, isUnpublished }
          : [];
      });
      if (readers.length === 0) return [];
      const callers = readers.map(({ caller }) => caller);
      const columns = [...new Set(readers.flatMap((each) => each.columns))];
      return [
        {
          object: table,
          variant: columns.join(),
          severity: links.size > 0 && readers.some(({ isUnpublished }) => isUnpublished) ? 'error' : 'warning',
          harm: rankOf(whoAmong(callers), [{ table: table.id, command: 'select', columns }], audit),
          message: `${whoIs(callers)} can read ${listed(columns)} in other people's rows of ${table.id}.`,
          steps: [`Select ${listed(columns)} from ${table.id}.`],
          // With row-level security off, that is what has to be fixed.
          ...(table.rlsEnabled
            ? withholdColumns(table, 'select', columns, audit)
            : { fix: withholdColumns(table, 'select', columns, audit).fix }),
        },
      ];
    }),
});
