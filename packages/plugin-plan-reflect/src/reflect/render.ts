import { markdownCode, markdownFence, markdownText, type PlanReflectData, plural } from '@sbtools/sdk';
import { riskWords } from '../plan/present.js';
import { changedTables, detailsOf, headline, obstacles } from './wording.js';

/** GitHub refuses a comment of more than 65,536 characters, so each of the five long parts gets a share. */
const MAX_PART = 12_000;

function upTo(lines: readonly string[]): { shown: string[]; rest: string[] } {
  let length = 0;
  const shown = lines.filter((line) => {
    length += line.length + 1;
    return length <= MAX_PART;
  });
  const left = lines.length - shown.length;
  return { shown, rest: left > 0 ? [`${left.toLocaleString('en-US')} more are in the JSON form of this plan.`] : [] };
}

function section(title: string, lines: readonly string[], head: readonly string[] = []): string[] {
  const { shown, rest } = upTo(lines);
  return lines.length === 0 ? [] : [`### ${title}`, [...head, ...shown].join('\n'), ...rest];
}

const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
const header = (...cells: string[]): string[] => [row(cells), row(cells.map(() => '---'))];
const code = (text: string): string => markdownCode(text, { inTable: true });

function markdown(plan: PlanReflectData): string {
  const { metadata, objects, reviewHints, estimatedExecution } = plan;
  const tables = changedTables(plan);
  const sql = upTo(estimatedExecution.statements);
  const summary = `${plural(estimatedExecution.statements.length, 'SQL statement')} (${estimatedExecution.level})`;
  const parts = [
    `## Schema plan for ${markdownText(metadata.environment ?? metadata.target.database ?? 'the database')}`,
    headline(plan),
    obstacles(plan)
      .map((text) => `- **${markdownText(text)}**`)
      .join('\n'),
    ...section(
      'Tables',
      tables.map((table) => {
        const details = detailsOf(table).map(([label, names]) => `${label} ${names.map(code).join(', ')}`);
        return row([code(table.qualifiedName), table.action, riskWords(table.risk.level), details.join('; ')]);
      }),
      header('Table', 'Action', 'Risk', 'Changes'),
    ),
    ...section(
      'What is destructive',
      tables.flatMap(({ qualifiedName, destructiveReasons }) =>
        destructiveReasons.map((reason) => `- ${markdownCode(qualifiedName)}: ${markdownText(reason)}`),
      ),
    ),
    ...section(
      'Other objects',
      objects.map(({ qualifiedName, kind, action, risk }) =>
        row([code(qualifiedName), kind, action, riskWords(risk.level)]),
      ),
      header('Object', 'Kind', 'Action', 'Risk'),
    ),
    ...section(
      'To review',
      reviewHints.map(({ objectId, message }) => `- ${markdownCode(objectId)}: ${markdownText(message)}`),
    ),
    ...(estimatedExecution.statements.length > 0
      ? [
          `<details>\n<summary>${summary}</summary>`,
          markdownFence(sql.shown.join('\n'), 'sql'),
          ...sql.rest,
          '</details>',
        ]
      : []),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

export const renderPlan = (plan: PlanReflectData, format: 'json' | 'markdown'): string =>
  format === 'markdown' ? markdown(plan) : `${JSON.stringify(plan, null, 2)}\n`;
