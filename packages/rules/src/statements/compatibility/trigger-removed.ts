import { quoteIdent } from '@sbtools/schema';
import { type ParsedStatement, possibleChanges } from '@sbtools/sql/changes';
import type { FoldFile, Trail } from '@sbtools/sql/fold';
import { defineRule, type Rule } from '../../define-rule.js';
import { isLeftOver } from '../column-change.js';
import { alter } from '../fix-sql.js';

/** The catalog does not follow a trigger that no migration makes, so the rest of the file is searched instead. */
const isEnabledLater = ({ statements }: FoldFile, { start }: ParsedStatement, name: string): boolean =>
  possibleChanges(statements.filter((each) => each.start >= start).flatMap(({ changes }) => changes)).some(
    (change) =>
      change.kind === 'alterTable' &&
      change.action === 'setTriggerFiring' &&
      change.firing !== 'disabled' &&
      (change.name ?? name) === name,
  );

export const triggerRemoved: Rule = defineRule({
  code: 'TRIGGER_REMOVED',
  severity: 'warning',
  category: 'compatibility',
  target: 'statement',
  on: ['drop', 'alterTable'],
  check({ change, catalog, isOld, file, step }) {
    const target =
      change.kind === 'drop'
        ? change.object.type === 'trigger' && change.object
        : change.action === 'setTriggerFiring' && change.firing === 'disabled' && change;
    const table = target && catalog.table(target.table);
    if (!target || !table) return undefined;
    const { name } = target;
    const triggers = catalog.triggers(table.id);
    const fix = (trigger: string): string =>
      change.kind === 'drop'
        ? '-- Replace it in the same migration, or waive this finding.'
        : alter(table, `enable trigger ${quoteIdent(trigger)}`);
    if (name !== undefined && table.uncertain && table.columnsUnknown && !triggers.some((each) => each.name === name))
      return {
        objectId: `${table.id}.${name}`,
        message: `Writes to ${table.id} will no longer run the trigger ${name}.`,
        fix: fix(name),
        loss: { table: catalog.trail(table.id), name, routine: '' },
        unless: () => change.kind === 'alterTable' && isEnabledLater(file, step.outer, name),
      };
    return triggers
      .filter((trigger) => isOld(trigger) && !trigger.firing && trigger.name === (target.name ?? trigger.name))
      .filter((trigger) => !isLeftOver(trigger, table, catalog))
      .map((trigger) => ({
        objectId: trigger.id,
        message: `Writes to ${table.id} will no longer run ${trigger.function}.`,
        fix: fix(trigger.name),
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
