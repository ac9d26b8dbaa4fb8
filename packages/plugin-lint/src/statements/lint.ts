import { compareFindings, type Finding, openCache, type Project } from '@sbtools/sdk';
import { foldHistory, type History, type Problem } from '@sbtools/sql/fold/index';
import { findingOf, Linter } from './linter.js';
import { RULES } from './rules/index.js';
import { type TextFacts, textFactsOf } from './text-facts.js';

/** Every finding about the statements and files of a history. */
export async function lintHistory(history: History, project: Project): Promise<Finding[]> {
  const { config } = project;
  const { layout, skipped } = history;
  const settings = project.settings();
  const rules = RULES.filter(({ preset }) => preset === undefined || config.presets?.includes(preset));
  const cache = openCache<TextFacts>(project, 'text-facts');
  const linter = new Linter(rules, (file) => {
    const key = `${layout} ${file.migration.hash}`;
    const cached = cache.get(key);
    const facts = cached ?? textFactsOf(file.migration);
    if (!cached) cache.set(key, facts);
    return { file, facts, layout, settings, config };
  });
  const { catalog, problems, opaqueBlocks } = await foldHistory(history, settings, linter);
  cache.save();

  const migrations = history.files.map((file) => file.migration);
  // What runs under a condition was read, and is judged as if it ran.
  const unread = opaqueBlocks.filter(({ reason }) => !reason.startsWith('It runs under a condition'));
  const aboutHistory = rules.flatMap((rule) =>
    'checkHistory' in rule
      ? [rule.checkHistory({ layout, migrations, skipped, files: history.files, unread }) || []]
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
