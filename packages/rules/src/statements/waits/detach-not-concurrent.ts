import { defaultPartitionOf } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';

export const detachNotConcurrent: Rule = defineRule({
  code: 'DETACH_NOT_CONCURRENT',
  severity: 'info',
  category: 'locking',
  target: 'alterTable',
  on: ['detachPartition'],
  check: ({ change, catalog, step }, table) =>
    !change.concurrently &&
    !change.finalize &&
    !defaultPartitionOf(table, catalog) && {
      objectId: table.id,
      variant: change.partition.name,
      message: `Reads and writes of all of ${table.id} wait from this detach until the transaction ends.`,
      fix: `${step.text()} concurrently;`,
    },
});
