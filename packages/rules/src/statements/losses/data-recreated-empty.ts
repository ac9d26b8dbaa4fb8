import { defineRule, type Rule } from '../../define-rule.js';
import { destroyedBy } from '../change-parts.js';

export const dataRecreatedEmpty: Rule = defineRule({
  code: 'DATA_RECREATED_EMPTY',
  severity: 'warning',
  category: 'data-loss',
  target: 'statement',
  on: ['drop', 'alterTable'],
  check(subject) {
    const { change, catalog, file } = subject;
    const [objectId] = destroyedBy(subject);
    const table =
      change.kind === 'drop'
        ? change.object.type === 'table' && catalog.table(change.object)
        : catalog.table(change.table);
    if (objectId === undefined || !table) return undefined;
    return {
      objectId,
      message: `${objectId} is dropped and made again, and its data does not come back.`,
      fix: '-- Alter it in place instead.',
      // A copy that was filled first and then takes the name is older than the drop, and keeps the data.
      unless(later) {
        const now = later.table(table.id);
        const made =
          change.kind === 'alterTable' && change.action === 'dropColumn'
            ? now?.columns.find(({ name }) => name === change.column)
            : now;
        const { line, column = 1 } = subject.step.location;
        return made?.origin?.file !== file.path || (made.origin.line - line || (made.origin.column ?? 1) - column) < 0;
      },
    };
  },
});
