import { type ChangeRule, stallRule } from '../rule.js';

export const indexNotConcurrent: ChangeRule = stallRule({
  code: 'INDEX_NOT_CONCURRENT',
  on: ['index'],
  check({ change, catalog, step }, { table }) {
    if (change.kind !== 'createIndex' || catalog.table(change.table)?.kind === 'partitioned') return undefined;
    return {
      message: `Writes to ${table.id} wait until this index is built.`,
      variant: change.name,
      fix: `-- In a migration of its own:\n${step.text().replace(/\bindex\b/i, '$& concurrently')};`,
    };
  },
});
