import { qualifiedName } from '@sbtools/schema';
import { wordsOf } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const duplicateIndex: Rule = defineRule({
  code: 'DUPLICATE_INDEX',
  severity: 'info',
  category: 'performance',
  target: 'schema',
  check: (audit) =>
    audit.graph.tables.flatMap((table): Report[] => {
      const keys = table.constraints.filter(({ type }) => type === 'primary_key' || type === 'unique');
      const first = new Map(keys.map(({ name, columns }) => [`btree ( ${columns.join(' , ')} )`, name]));
      const indexes = table.indexes.filter(({ parent }) => !parent);
      if (indexes.length + keys.length < 2) return [];
      return indexes
        .toSorted((left, right) => Number(right.unique) - Number(left.unique))
        .flatMap((index): Report[] => {
          const text = index.definition.slice(index.definition.search(/ using /i));
          const shape = wordsOf(text).slice(1).join(' ');
          const twin = first.get(shape);
          first.set(shape, twin ?? index.name);
          return twin === undefined
            ? []
            : [
                {
                  object: table,
                  at: index.origin,
                  variant: index.name,
                  message: `${index.name} is the same as ${twin}. Every write to ${table.id} keeps both current.`,
                  fix: `drop index concurrently ${qualifiedName({ schema: table.schema, name: index.name })};`,
                },
              ];
        });
    }),
});
