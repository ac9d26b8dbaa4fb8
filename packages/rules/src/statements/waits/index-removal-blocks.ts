import { defineRule, type Rule } from '../../define-rule.js';
import { writtenName } from '../change-parts.js';
import { concurrently } from '../remedies/low-lock.js';

export const indexRemovalBlocks: Rule = defineRule({
  code: 'INDEX_REMOVAL_BLOCKS',
  severity: 'info',
  category: 'locking',
  target: 'statement',
  on: ['drop'],
  check(subject) {
    const { change, catalog, isOld, step } = subject;
    if (change.object.type !== 'index' || change.concurrently) return undefined;
    const { name } = change.object;
    const found = catalog.index(change.object);
    const isPlain = found?.index && isOld(found.relation) && catalog.table(found.relation.id)?.kind !== 'partitioned';
    // With IF EXISTS, an index that no migration makes is reported only where there is no history to go by.
    if (found ? !isPlain : change.ifExists && !subject.settings.withoutHistory) return undefined;
    return {
      objectId: found?.relation.id,
      variant: name,
      message: `Reads and writes of ${found?.relation.id ?? `the table of ${name}`} wait from this drop until the transaction ends.`,
      evenIfSkipped: !found,
      remedy: change.cascade || step.statement.changes.length > 1 ? undefined : concurrently(subject, 'index'),
      fix: `drop index concurrently ${writtenName(found ? { schema: found.relation.schema, name } : change.object)};`,
    };
  },
});
