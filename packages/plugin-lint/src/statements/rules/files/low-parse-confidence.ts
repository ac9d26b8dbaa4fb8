import { plural } from '@sbtools/sdk';
import type { HistoryRule } from '../../rule.js';

export const lowParseConfidence: HistoryRule = {
  code: 'LOW_PARSE_CONFIDENCE',
  severity: 'info',
  category: 'hygiene',
  checkHistory({ files, unread }) {
    const linesByFile = new Map<string, number[]>();
    for (const { file, line } of unread) linesByFile.set(file, [...(linesByFile.get(file) ?? []), line]);
    return files.flatMap(({ path, statements, statementCount }) => {
      const lines = linesByFile.get(path);
      if (!lines) return [];
      const count = statements.filter(({ line, endLine }) =>
        lines.some((each) => each >= line && each <= endLine),
      ).length;
      if (count === 0 || count * 2 < statementCount) return [];
      return {
        at: { file: path },
        message: `${count} of this file's ${plural(statementCount, 'statement')} could not be followed, so the verdict says little about it.`,
        fix: '-- Review it by hand, or write the statements out.',
      };
    });
  },
};
