import { qualifiedName } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import type { Trail } from '@sbtools/sql/fold';
import { defineRule, type Rule } from '../../define-rule.js';
import { columnList } from '../fix-sql.js';

export const primaryKeyReplaced: Rule = defineRule({
  code: 'PRIMARY_KEY_REPLACED',
  severity: 'warning',
  category: 'compatibility',
  target: 'alterTable',
  on: ['dropConstraint'],
  check({ change, catalog }, table) {
    const key = table.constraints.find(({ name, type }) => name === change.name && type === 'primary_key');
    if (!key) return undefined;
    return {
      objectId: table.id,
      message: `${table.id} loses its primary key on ${listed(key.columns)}. Upserts, API calls and replication that rely on it will break.`,
      fix: `-- Keep those columns unique:\ncreate unique index concurrently on ${qualifiedName(table)} ${columnList(key.columns)};`,
      loss: { table: catalog.trail(table.id), key: key.columns.join() },
    };
  },
  isResolvedLater: ({ table, key }: { table: Trail; key: string }, later) =>
    later
      .table(later.currentId(table))
      ?.constraints.some(({ type, columns }) => type === 'primary_key' && columns.join() === key) ?? true,
});
