import { plural } from '@sbtools/sdk';
import type { FileRule } from '../../rule.js';

export const lowParseConfidence: FileRule = {
  code: 'LOW_PARSE_CONFIDENCE',
  severity: 'info',
  category: 'hygiene',
  checkFile({ file }, steps) {
    const unread = new Set(steps.filter(({ step }) => step.change.kind === 'opaque').map(({ step }) => step.outer))
      .size;
    return (
      unread > 0 &&
      unread * 2 >= file.statementCount && {
        message: `${unread} of this file's ${plural(file.statementCount, 'statement')} could not be followed, so the verdict says little about it.`,
        fix: '-- Review it by hand, or write the statements out.',
      }
    );
  },
};
