import { qualifiedName } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';

export const vacuumFull: Rule = defineRule({
  code: 'VACUUM_FULL',
  severity: 'warning',
  category: 'locking',
  target: 'statement',
  on: ['vacuum', 'cluster'],
  check({ change, effects, isOld }) {
    const isEverything =
      change.kind === 'vacuum' ? change.full && change.tables.length === 0 : change.table === undefined;
    const table = effects.find((effect) => effect.work && isOld(effect.table))?.table;
    return (
      (isEverything || table) && {
        objectId: table?.id,
        message: `This rewrites ${table?.id ?? 'every table'}. Reads and writes wait meanwhile.`,
        fix: `-- pg_repack does the same without the lock. To make the space reusable:\nvacuum${table ? ` ${qualifiedName(table)}` : ''};`,
      }
    );
  },
});
