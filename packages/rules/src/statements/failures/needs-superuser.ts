import { superuserAction } from '@sbtools/sql/effects';
import { defineRule, type Rule } from '../../define-rule.js';

export const needsSuperuser: Rule = defineRule({
  code: 'NEEDS_SUPERUSER',
  severity: 'warning',
  category: 'broken',
  target: 'statement',
  on: [
    ...(['createRole', 'alterRole', 'grantRole', 'reassignOwned', 'defaultPrivileges', 'configure', 'set'] as const),
    ...(['createSchema', 'createFunction', 'alterFunction', 'alterTable', 'setOwner', 'drop', 'rename'] as const),
  ],
  check({ change, settings, step }) {
    const action = settings.profile === 'supabase' && !step.guarded && !step.conditional && superuserAction(change);
    if (!action) return undefined;
    return {
      variant: action,
      message: `Hosted Supabase runs migrations as postgres, which is no superuser and may not ${action}.`,
      fix: '-- Remove this statement.',
    };
  },
});
