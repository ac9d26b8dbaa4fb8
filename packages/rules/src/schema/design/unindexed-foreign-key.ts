import { qualifiedName, quoteIdent } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const unindexedForeignKey: Rule = defineRule({
  code: 'UNINDEXED_FOREIGN_KEY',
  severity: 'info',
  category: 'performance',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const indexed = [
        ...table.indexes,
        ...table.constraints.filter(({ type }) => type === 'primary_key' || type === 'unique'),
      ].map(({ columns }) => columns);
      const isCovered = (key: string[]): boolean =>
        indexed.some((columns) => key.every((name) => columns.slice(0, key.length).includes(name)));
      return table.constraints
        .filter(({ type, columns, inherited }) => type === 'foreign_key' && !inherited && !isCovered(columns))
        .map(({ columns, references, origin }) => ({
          object: table,
          at: origin,
          variant: columns.join(),
          message: `Deleting a row of ${references?.table} scans ${table.id}, which has no index on ${listed(columns)}.`,
          fix: `create index ${table.kind === 'table' ? 'concurrently ' : ''}on ${qualifiedName(table)} (${columns.map(quoteIdent).join(', ')});`,
        }));
    }),
});
