import { findForeignMarker, RUNNERS } from '@sbtools/runners';
import { decodeSql } from '@sbtools/sql/text';
import { defineRule, type Rule } from '../../define-rule.js';

export const foreignMarker: Rule = defineRule({
  code: 'FOREIGN_MARKER',
  severity: 'warning',
  category: 'hygiene',
  target: 'file',
  check({ file, facts, runner, config }) {
    if (!facts.isText) return undefined;
    // Every file has the other runner's markers, or the folder would be the Supabase CLI's. That may still run it.
    if (runner.markers?.down && config.layout === undefined && /(^|\/)supabase\/migrations\/[^/]+$/.test(file.path)) {
      const own = findForeignMarker(decodeSql(file.migration.bytes).text, RUNNERS.supabase);
      return (
        own?.hasDownSql && {
          at: { line: own.line },
          severity: 'error',
          message: `sbt reads this folder as ${runner.title}'s, and left this down section out. The Supabase CLI would run it on the way up.`,
          fix: `-- Say which of them runs it: set "layout" in .sbt/config.json to "${runner.layout}" or "supabase".`,
        }
      );
    }
    const marker = findForeignMarker(file.sql, runner);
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
