import { qualifiedName, quoteIdent } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { TokenList } from '@sbtools/sql/text';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

/** A partial index serves a look-up by key only if all that it leaves out are rows with a NULL in the key. */
function holdsEveryKey(predicate: string | undefined, key: string[]): boolean {
  if (predicate === undefined) return true;
  const tokens = new TokenList(predicate);
  const words = tokens.tokens.flatMap((_, at) => (/^[()]$/.test(tokens.word(at)) ? [] : (tokens.name(at) ?? '?')));
  return words
    .join(' ')
    .split(' and ')
    .every((test) => key.some((column) => test === `${column} is not null`));
}

export const unindexedForeignKey: Rule = defineRule({
  code: 'UNINDEXED_FOREIGN_KEY',
  severity: 'info',
  category: 'performance',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const indexes: { columns: string[]; predicate?: string }[] = [
        ...table.indexes,
        ...table.constraints.filter(({ type }) => type === 'primary_key' || type === 'unique'),
      ];
      const isCovered = (key: string[]): boolean =>
        indexes.some(
          ({ columns, predicate }) =>
            key.every((name) => columns.slice(0, key.length).includes(name)) && holdsEveryKey(predicate, key),
        );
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
