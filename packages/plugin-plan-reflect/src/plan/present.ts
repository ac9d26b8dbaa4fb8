import { DESTRUCTIVE_LEVEL, RISK_LEVELS } from '@sbtools/migrate/risk';
import {
  type Block,
  type Cell,
  type MigrationPlanData,
  type PlannedChange,
  plural,
  type ReviewHint,
} from '@sbtools/sdk';

export const riskWords = (level: number): string => `${level} ${RISK_LEVELS[level]}`;

export const riskCell = (level: number): Cell => ({
  text: riskWords(level),
  tone: level >= DESTRUCTIVE_LEVEL ? 'bad' : level === 3 ? 'warn' : 'muted',
});

export const changesTable = (changes: readonly PlannedChange[]): Block => ({
  kind: 'table',
  columns: ['Change', 'Object', 'Risk', 'Why'],
  rows: changes.map(({ kind, objectId, risk, reasons }) => [
    kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace('rls', 'RLS'),
    objectId,
    riskCell(risk),
    risk > 0 ? (reasons[0]?.message ?? '') : '',
  ]),
});

/** Objects about which the same is said share a line. */
export function reviewBlocks(hints: readonly ReviewHint[]): Block[] {
  const objects = new Map<string, string[]>();
  for (const { message, objectId } of hints)
    objects
      .set(message, objects.get(message) ?? [])
      .get(message)
      ?.push(objectId);
  const items = [...objects].map(
    ([message, ids]) =>
      `${ids.slice(0, 5).join(', ')}${ids.length > 5 ? ` and ${ids.length - 5} more` : ''}: ${message}`,
  );
  return items.length === 0
    ? []
    : [
        { kind: 'heading', text: 'To review' },
        { kind: 'list', items },
      ];
}

export function presentPlan({ changes, desired, maxRisk, reviewHints }: MigrationPlanData): Block[] {
  const goal = desired === 'declared' ? 'the declared schema' : 'the end of the migrations';
  if (changes.length === 0) {
    return [
      { kind: 'text', tone: 'good', text: `Within the scope, the database matches ${goal}.` },
      ...reviewBlocks(reviewHints),
    ];
  }
  const next: [string, string] =
    desired === 'declared'
      ? ['sbt migrate generate', 'write the migration']
      : ['sbt migrate plan', 'see what the pending migrations would do'];
  return [
    {
      kind: 'heading',
      text: `${plural(changes.length, 'change')} to reach ${goal}; the worst risk is ${riskWords(maxRisk)}`,
    },
    changesTable(changes),
    ...reviewBlocks(reviewHints),
    { kind: 'next', steps: [['sbt plan-reflect', 'see the SQL, and the plan table by table'], next] },
  ];
}
