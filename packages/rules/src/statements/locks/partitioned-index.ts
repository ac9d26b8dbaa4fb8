import { qualifiedName } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { inStages } from '../fix-sql.js';

export const partitionedIndex: Rule = defineRule({
  code: 'PARTITIONED_INDEX',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['index'],
  check({ change, catalog, step }) {
    if (change.kind !== 'createIndex') return undefined;
    const parent = catalog.table(change.table);
    if (parent?.kind !== 'partitioned') return undefined;
    const [, keys = ''] = /\bon\s+(?:"[^"]*"|[^\s("])+\s*(.*)$/is.exec(step.text()) ?? [];
    const builds = catalog
      .children(parent.id)
      .map((child) => `create ${change.unique ? 'unique ' : ''}index concurrently on ${qualifiedName(child)} ${keys};`);
    return {
      objectId: parent.id,
      variant: change.name,
      message: `Writes to every partition of ${parent.id} wait until all of their indexes are built.`,
      fix: inStages(...builds, `${step.text()};`),
    };
  },
});
