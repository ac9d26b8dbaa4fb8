import { qualifiedName, quoteIdent } from '@sbtools/schema';
import { defineRule, type Rule } from '../../define-rule.js';

export const invalidIndexKept: Rule = defineRule({
  code: 'INVALID_INDEX_KEPT',
  severity: 'info',
  category: 'hygiene',
  target: 'file',
  check(_subject, steps) {
    const repaired = new Set(
      steps.map(({ step: { change } }) =>
        change.kind === 'drop' ? change.object.name : change.kind === 'reindex' ? change.name?.name : undefined,
      ),
    );
    return steps.flatMap(({ step: { change, location, text } }) => {
      if (change.kind !== 'createIndex' || !change.concurrently || !change.ifNotExists) return [];
      const { name = '', unique, table } = change;
      if (repaired.has(name)) return [];
      const index = table.schema === undefined ? quoteIdent(name) : qualifiedName({ schema: table.schema, name });
      return {
        at: location,
        variant: name,
        severity: unique ? 'warning' : 'info',
        message: `A failed build leaves ${name} invalid. Most runners then retry, IF NOT EXISTS finds it, and the migration succeeds with an index that no query uses${unique ? ' and that may let duplicates in' : ''}.`,
        fix: `drop index concurrently if exists ${index};\n${text().replace(/\s+if\s+not\s+exists\b/i, '')};`,
      };
    });
  },
});
