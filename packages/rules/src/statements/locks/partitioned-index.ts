import { qualifiedName } from '@sbtools/schema';
import { inStages } from '../fix-sql.js';
import { type ChangeRule, stallRule } from '../rule.js';

export const partitionedIndex: ChangeRule = stallRule({
  code: 'PARTITIONED_INDEX',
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
