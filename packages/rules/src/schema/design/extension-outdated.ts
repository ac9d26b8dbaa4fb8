import { quoteIdent } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const extensionOutdated: Rule = defineRule({
  code: 'EXTENSION_OUTDATED',
  severity: 'warning',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.graph.extensions.flatMap((extension): Report[] => {
      const { name, version, defaultVersion } = extension;
      if (version === undefined || defaultVersion === undefined || version === defaultVersion) return [];
      return [
        {
          object: extension,
          message: `${name} is at ${version}, and the server's default is ${defaultVersion}.`,
          fix: `alter extension ${quoteIdent(name)} update;`,
        },
      ];
    }),
});
