import { plural } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';
import type { Report } from '../rule.js';

export const graphqlSchemaVisible: Rule = defineRule({
  code: 'GRAPHQL_SCHEMA_VISIBLE',
  severity: 'info',
  category: 'hardening',
  target: 'schema',
  check: (audit) =>
    audit.graph.extensions.flatMap((extension): Report[] => {
      if (extension.name !== 'pg_graphql') return [];
      const relations = [...audit.graph.tables, ...audit.graph.views].filter(({ schema }) =>
        audit.index.serves(schema),
      );
      return audit.callers.flatMap(({ role, privileges }): Report[] => {
        const count = relations.filter((relation) => privileges.onRelation(relation, 'select')).length;
        return count > 0
          ? [
              {
                object: extension,
                variant: role,
                message: `GraphQL introspection shows ${role} the names and columns of ${plural(count, 'table or view', 'tables and views')}, whatever their policies say.`,
                fix: `-- Revoke SELECT from ${role} where it has no use, or:\ndrop extension pg_graphql;`,
              },
            ]
          : [];
      });
    }),
});
