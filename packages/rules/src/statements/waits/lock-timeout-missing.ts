import { defineRule, type Rule } from '../../define-rule.js';
import { tablesBlockedBy } from '../locked-steps.js';

export const lockTimeoutMissing: Rule = defineRule({
  code: 'LOCK_TIMEOUT_MISSING',
  severity: 'info',
  category: 'locking',
  target: 'file',
  check(_subject, steps) {
    const first = steps.find((past) => past.lockTimeout === undefined && tablesBlockedBy(past).length > 0);
    if (!first) return undefined;
    const [objectId] = tablesBlockedBy(first);
    const { start } = first.step.outer;
    const setting = [{ sql: "set lock_timeout = '5s';\n" }];
    return {
      remedy: { kind: 'edit', safety: 'safe', title: 'Limit the wait for locks', start, end: start, steps: setting },
      objectId,
      at: first.step.location,
      message: `If a long query is using ${objectId}, this waits for it without limit, and other queries wait behind this.`,
      fix: "set lock_timeout = '5s';",
    };
  },
});
