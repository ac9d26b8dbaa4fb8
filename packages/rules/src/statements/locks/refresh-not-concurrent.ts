import { qualifiedName } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';

export const refreshNotConcurrent: Rule = defineRule({
  code: 'REFRESH_NOT_CONCURRENT',
  severity: 'warning',
  category: 'locking',
  target: 'blocking',
  on: ['refresh'],
  check(_subject, { table: view }) {
    const hasKey = view.indexes.some((index) => index.unique && !index.predicate);
    const refresh = `refresh materialized view concurrently ${qualifiedName(view)};`;
    return {
      message: `Reads of ${view.id} wait until it is refreshed.`,
      fix: hasKey ? refresh : `-- Give it a unique index first, then:\n-- ${refresh.replaceAll('\n', ' ')}`,
    };
  },
});
