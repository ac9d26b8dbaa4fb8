import { defineRule, type Rule } from '../../define-rule.js';
import { destroyedBy } from '../change-parts.js';

const SERVICE_SCHEMAS = ['auth', 'storage', 'realtime'];

export const platformTableChanged: Rule = defineRule({
  code: 'PLATFORM_TABLE_CHANGED',
  severity: 'warning',
  category: 'broken',
  target: 'statement',
  on: ['alterTable', 'createIndex', 'createTable', 'createFunction', 'drop'],
  check(subject) {
    const { change, catalog, settings } = subject;
    if (settings.profile !== 'supabase') return undefined;
    const name =
      change.kind === 'createFunction'
        ? change.function
        : change.kind === 'drop'
          ? change.object.type === 'table' && change.object
          : change.table;
    if (!name || !SERVICE_SCHEMAS.includes(name.schema ?? '')) return undefined;
    const objectId = catalog.idFor(name);
    if (destroyedBy(subject).length > 0 && !catalog.table(name)?.origin)
      return {
        objectId,
        severity: 'error',
        category: 'data-loss',
        message: `Supabase's own services depend on ${objectId}. This would break them.`,
        fix: '-- Remove this statement.',
      };
    return {
      objectId,
      message: `Hosted Supabase lets migrations put policies and triggers in the ${name.schema} schema, and refuses this.`,
      fix: '-- Remove this statement, or keep the object in a schema of your own.',
    };
  },
});
