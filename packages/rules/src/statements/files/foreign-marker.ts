import { findForeignMarker } from '@sbtools/runners';
import { defineRule, type Rule } from '../../define-rule.js';

export const foreignMarker: Rule = defineRule({
  code: 'FOREIGN_MARKER',
  severity: 'warning',
  category: 'hygiene',
  target: 'file',
  check({ file, facts, runner }) {
    const marker = facts.isText && findForeignMarker(file.sql, runner);
    if (!marker) return undefined;
    const { text, line, owner, hasDownSql } = marker;
    const reader =
      runner.layout === 'bare'
        ? 'In a folder of plain files it is a comment'
        : `To ${runner.title.replace(/^The/, 'the')} it is a comment`;
    return {
      at: { line },
      severity: hasDownSql ? 'error' : 'warning',
      message: `"${text}" is a marker of ${owner.title}. ${reader}${hasDownSql ? ', so the down section below runs on the way up' : ''}.`,
      fix: `-- Remove it${hasDownSql ? ' with its section' : ''}. If ${owner.title} runs this folder, set "layout": "${owner.layout}" in .sbt/config.json.`,
    };
  },
});
