import { findingOf, isUnread, Linter, RULES, textFactsOf } from '@sbtools/rules';
import type { History } from '@sbtools/runners';
import { compareFindings, type Finding } from '@sbtools/sdk';
import type { Problem } from '@sbtools/sql/fold';
import { foldHistory } from './fold-history.js';

/** Every finding about the statements and files of a history. */
export async function lintHistory(history: History): Promise<Finding[]> {
  const { project, layout, migrations, skipped } = history;
  const { config } = project;
  const settings = project.settings();
  const rules = RULES.filter(({ preset }) => preset === undefined || config.presets?.includes(preset));
  const linter = new Linter(rules, (file) => ({ file, facts: textFactsOf(file), layout, settings, config }));
  const { catalog, problems, opaqueBlocks } = await foldHistory(history, linter);

  const unread = opaqueBlocks.filter(isUnread);
  const aboutHistory = rules.flatMap((rule) =>
    'checkHistory' in rule
      ? [rule.checkHistory({ layout, migrations, skipped, unread }) || []]
          .flat()
          .map((report) => findingOf(rule, report))
      : [],
  );
  return [...linter.findings(catalog), ...problems.map(willFail), ...aboutHistory].sort(compareFindings);
}

/** The fold itself finds the statements that PostgreSQL will refuse. */
function willFail({ code, certain, message, fix, objectId, file, line, column, endLine }: Problem): Finding {
  return findingOf(
    { code, severity: certain ? 'error' : 'warning', category: 'broken' },
    { message, fix, objectId, at: { file, line, column, endLine } },
  );
}
