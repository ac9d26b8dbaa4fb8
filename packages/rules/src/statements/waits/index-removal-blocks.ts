import { qualifiedName } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import { concurrently } from '../remedies/low-lock.js';

export const indexRemovalBlocks: Rule = defineRule({
  code: 'INDEX_REMOVAL_BLOCKS',
  severity: 'info',
  category: 'locking',
  target: 'statement',
  on: ['drop'],
  check(subject) {
    const { change, catalog, isOld, step } = subject;
    const found = change.object.type === 'index' && !change.concurrently ? catalog.index(change.object) : undefined;
    if (!found?.index || !isOld(found.relation) || catalog.table(found.relation.id)?.kind === 'partitioned')
      return undefined;
    return {
      objectId: found.relation.id,
      variant: found.index.name,
      message: `Reads and writes of ${found.relation.id} wait from this drop until the transaction ends.`,
      remedy: change.cascade || step.statement.changes.length > 1 ? undefined : concurrently(subject, 'index'),
      fix: `drop index concurrently ${qualifiedName({ schema: found.relation.schema, name: found.index.name })};`,
    };
  },
});
