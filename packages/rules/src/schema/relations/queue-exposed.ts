import { listed } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const queueExposed: Rule = defineRule({
  code: 'QUEUE_EXPOSED',
  severity: 'warning',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.graph.extensions.flatMap((extension): Report[] => {
      const served = ['pgmq', 'pgmq_public'].filter((schema) => audit.index.serves(schema));
      if (
        extension.name !== 'pgmq' ||
        served.length === 0 ||
        audit.graph.policies.some(({ schema }) => schema === 'pgmq')
      )
        return [];
      return [
        {
          object: extension,
          message: `The API serves ${listed(served)}, and no queue has a policy. A role that is granted a queue can read and delete all its messages.`,
          fix: '-- Enable row-level security on each pgmq.q_<name> table, and add policies.',
        },
      ];
    }),
});
