import { qualifiedName } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { columnList } from '../../fix-sql.js';
import { alterRule, type ChangeRule } from '../../rule.js';

export const primaryKeyReplaced: ChangeRule = alterRule({
  code: 'PRIMARY_KEY_REPLACED',
  severity: 'warning',
  category: 'compatibility',
  on: ['dropConstraint'],
  check({ change, step }, table) {
    const key = table.constraints.find(({ name, type }) => name === change.name && type === 'primary_key');
    if (!key) return undefined;
    const finalId = step.follow(table.id);
    return {
      objectId: table.id,
      message: `${table.id} loses its primary key on ${listed(key.columns)}. Upserts, API calls and replication that rely on it will break.`,
      fix: `-- Keep those columns unique:\ncreate unique index concurrently on ${qualifiedName(table)} ${columnList(key.columns)};`,
      unless: (later) =>
        later
          .table(finalId())
          ?.constraints.some(({ type, columns }) => type === 'primary_key' && columns.join() === key.columns.join()) ??
        true,
    };
  },
});
