import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import { tablesBlockedBy } from '../locked-steps.js';

const SETTINGS = ['idle_in_transaction_session_timeout', 'application_name'];

export const sessionSettingsMissing: Rule = defineRule({
  code: 'SESSION_SETTINGS_MISSING',
  severity: 'warning',
  category: 'hygiene',
  preset: 'style',
  target: 'file',
  check(_subject, steps) {
    const missing = SETTINGS.filter(
      (name) => !steps.some(({ step: { change } }) => change.kind === 'set' && change.name === name),
    );
    return (
      missing.length > 0 &&
      steps.some((past) => tablesBlockedBy(past).length > 0) && {
        message: `This file takes locks without setting ${listed(missing)}, so a stuck runner is hard to find and keeps them.`,
      }
    );
  },
});
