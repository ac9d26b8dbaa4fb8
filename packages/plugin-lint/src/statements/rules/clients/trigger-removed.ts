import { quoteIdent } from '@sbtools/schema';
import { alter } from '../../fix-sql.js';
import { type ChangeRule, changeRule } from '../../rule.js';

export const triggerRemoved: ChangeRule = changeRule({
  code: 'TRIGGER_REMOVED',
  severity: 'warning',
  category: 'compatibility',
  on: ['drop', 'alterTable'],
  check({ change, catalog, isOld, step }) {
    const target =
      change.kind === 'drop'
        ? change.object.type === 'trigger' && change.object
        : change.action === 'setTriggerFiring' && change.firing === 'disabled' && change;
    const table = target && catalog.table(target.table);
    if (!target || !table) return undefined;
    const finalId = step.follow(table.id);
    return catalog
      .triggers(table.id)
      .filter((trigger) => isOld(trigger) && !trigger.firing && trigger.name === (target.name ?? trigger.name))
      .map((trigger) => ({
        objectId: trigger.id,
        message: `Writes to ${table.id} will no longer run ${trigger.function}.`,
        fix:
          change.kind === 'drop'
            ? '-- Replace it in the same migration, or waive this finding.'
            : alter(table, `enable trigger ${quoteIdent(trigger.name)}`),
        unless: (later) =>
          !later.table(finalId()) ||
          later
            .triggers(finalId())
            .some(
              (now) => now.firing !== 'disabled' && (now.name === trigger.name || now.function === trigger.function),
            ),
      }));
  },
});
