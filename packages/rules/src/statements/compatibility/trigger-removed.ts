import { quoteIdent } from '@sbtools/schema';
import type { Trail } from '@sbtools/sql/fold';
import { defineRule, type Rule } from '../../define-rule.js';
import { isLeftOver } from '../column-change.js';
import { alter } from '../fix-sql.js';

export const triggerRemoved: Rule = defineRule({
  code: 'TRIGGER_REMOVED',
  severity: 'warning',
  category: 'compatibility',
  target: 'statement',
  on: ['drop', 'alterTable'],
  check({ change, catalog, isOld }) {
    const target =
      change.kind === 'drop'
        ? change.object.type === 'trigger' && change.object
        : change.action === 'setTriggerFiring' && change.firing === 'disabled' && change;
    const table = target && catalog.table(target.table);
    if (!target || !table) return undefined;
    return catalog
      .triggers(table.id)
      .filter((trigger) => isOld(trigger) && !trigger.firing && trigger.name === (target.name ?? trigger.name))
      .filter((trigger) => !isLeftOver(trigger, table, catalog))
      .map((trigger) => ({
        objectId: trigger.id,
        message: `Writes to ${table.id} will no longer run ${trigger.function}.`,
        fix:
          change.kind === 'drop'
            ? '-- Replace it in the same migration, or waive this finding.'
            : alter(table, `enable trigger ${quoteIdent(trigger.name)}`),
        loss: { table: catalog.trail(table.id), name: trigger.name, routine: trigger.function },
      }));
  },
  isResolvedLater({ table, name, routine }: { table: Trail; name: string; routine: string }, later) {
    const id = later.currentId(table);
    return (
      !later.table(id) ||
      later.triggers(id).some((now) => now.firing !== 'disabled' && (now.name === name || now.function === routine))
    );
  },
});
