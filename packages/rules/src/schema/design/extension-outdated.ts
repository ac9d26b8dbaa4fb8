import { quoteIdent } from '@sbtools/schema';
import type { Report, SchemaRule } from '../rule.js';

export const extensionOutdated: SchemaRule = {
  code: 'EXTENSION_OUTDATED',
  severity: 'warning',
  category: 'hardening',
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
};
