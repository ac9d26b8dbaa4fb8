import type { Problem } from '@sbtools/migrate/apply';
import { describeProblem } from '@sbtools/migrate/apply';
import { RISK_LEVELS } from '@sbtools/migrate/risk';
import type { Block, Cell, SchemaChange, Tone } from '@sbtools/sdk';

export const say = (text: string, tone?: Tone): Block => ({ kind: 'text', text, tone });

export const warningBlocks = (warnings: readonly (string | undefined | false)[]): Block[] =>
  warnings.flatMap((warning) => (warning ? [say(warning, 'warn')] : []));

/** Problems with the same remedy come together, above it. */
export function problemBlocks(problems: readonly Problem[]): Block[] {
  const byHint = new Map<string, string[]>();
  for (const problem of problems)
    byHint.set(problem.hint, [...(byHint.get(problem.hint) ?? []), describeProblem(problem)]);
  return [...byHint].flatMap(([hint, lines]) => [say(lines.join('\n'), 'bad'), say(hint)]);
}

export const failureBlocks = ({ message, sql, hint }: Problem & { sql: string }): Block[] => [
  say(message, 'bad'),
  { kind: 'sql', sql },
  say(hint),
];

export function riskCell(level: number): Cell {
  const text = `${level} ${RISK_LEVELS[level]}`;
  return level < 3 ? text : { text, tone: level === 3 ? 'warn' : 'bad' };
}

export const changeBlock = (changes: readonly SchemaChange[]): Block => ({
  kind: 'sql',
  sql: changes.map(({ sql }) => `${sql};`).join('\n'),
});

export const shortTime = (iso: string | undefined): string => iso?.replace('T', ' ').replace(/\.\d+Z$/, ' UTC') ?? '';

export function firstWords(sql: string): string {
  const line = sql.replace(/\s+/g, ' ');
  return line.length > 60 ? `${line.slice(0, 59)}…` : line;
}
