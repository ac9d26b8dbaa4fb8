import { plural } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';

export const lowParseConfidence: Rule = defineRule({
  code: 'LOW_PARSE_CONFIDENCE',
  severity: 'info',
  category: 'hygiene',
  target: 'file',
  check({ file: { statements, statementCount } }, _steps, unread) {
    if (unread.length === 0) return undefined;
    const count = statements.filter(({ line, endLine }) =>
      unread.some((block) => block.line >= line && block.line <= endLine),
    ).length;
    return (
      count * 2 >= statementCount &&
      count > 0 && {
        message: `${count} of this file's ${plural(statementCount, 'statement')} could not be followed, so the verdict says little about it.`,
        fix: '-- Review it by hand, or write the statements out.',
      }
    );
  },
});
