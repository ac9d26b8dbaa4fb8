import { qualifiedName } from '@sbtools/schema';
import { type ChangeRule, stallRule } from '../rule.js';

export const refreshNotConcurrent: ChangeRule = stallRule({
  code: 'REFRESH_NOT_CONCURRENT',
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
