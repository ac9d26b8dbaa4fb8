import { quoteIdent } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

/** Their objects go to a schema of their own, whatever the statement says. */
const FIXED_SCHEMA = ['plpgsql', 'pg_cron', 'pg_graphql', 'pgmq', 'pgsodium', 'supabase_vault'];

export const extensionInPublic: Rule = defineRule({
  code: 'EXTENSION_IN_PUBLIC',
  severity: 'warning',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.graph.extensions.flatMap((extension): Report[] => {
      if (
        extension.schema !== 'public' ||
        audit.index.settings.profile !== 'supabase' ||
        FIXED_SCHEMA.includes(extension.name)
      )
        return [];
      const isMovable = !/^(postgis|pg_net|http)/.test(extension.name);
      const table =
        extension.name === 'postgis'
          ? ' Its table spatial_ref_sys is open too, and only its owner could close it.'
          : '';
      return [
        {
          object: extension,
          message: `The API serves the functions of ${extension.name}, because it is in public.${table}`,
          fix: isMovable
            ? `alter extension ${quoteIdent(extension.name)} set schema extensions;`
            : `-- It cannot be moved. Create it with SCHEMA extensions from the start.`,
        },
      ];
    }),
});
