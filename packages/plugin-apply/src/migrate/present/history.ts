import type { Block, Cell } from '@sbtools/sdk';
import type { HistoryOutput } from '../outputs.js';
import { changeBlock, firstWords, riskCell, say, shortTime } from './common.js';

const duration = (ms: number | undefined): string => (ms === undefined ? '' : `${Math.round(ms)} ms`);

const SOURCES = {
  sbt: '',
  supabase: ' by the Supabase CLI',
  runner: " by the project's runner",
  repair: ' by a repair',
};

function stepBlocks(steps: NonNullable<HistoryOutput['steps']>): Block[] {
  const rows = steps.map(({ line = '', outcome, riskLevel, elapsedMs, sql, artifacts }): Cell[] => [
    line,
    { text: outcome, tone: outcome === 'ok' ? 'good' : outcome === 'failed' ? 'bad' : 'muted' },
    riskCell(riskLevel),
    duration(elapsedMs),
    firstWords(sql),
    artifacts.join(', '),
  ]);
  return [
    { kind: 'heading', text: 'Steps' },
    { kind: 'table', columns: ['Line', 'Outcome', 'Risk', 'Took', 'Statement', 'Kept'], rows },
    ...steps.flatMap(({ line, notices = [] }) =>
      notices.map((text) => say(`Line ${line}: ${text}`, text.startsWith('WARNING') ? 'warn' : 'muted')),
    ),
    ...steps.flatMap(({ error }) => (error ? [say(error, 'bad')] : [])),
  ];
}

export function presentHistory({ migrations, corrections, steps, changes }: HistoryOutput): Block[] {
  const rows = migrations.map(
    ({ id, status, source, appliedAt, role = '', elapsedMs, riskLevel, ticket = '' }): Cell[] => [
      id,
      { text: status.replace('_', ' ') + SOURCES[source], tone: status === 'applied' ? 'good' : 'warn' },
      shortTime(appliedAt),
      role,
      duration(elapsedMs),
      riskLevel === undefined ? '' : riskCell(riskLevel),
      ticket,
    ],
  );
  const blocks: Block[] = [
    rows.length > 0
      ? { kind: 'table', columns: ['Migration', 'Status', 'When', 'Role', 'Took', 'Risk', 'Ticket'], rows }
      : say('Nothing has been applied.'),
  ];
  if (steps?.length) blocks.push(...stepBlocks(steps));
  if (changes?.length) blocks.push({ kind: 'heading', text: 'Schema changes' }, changeBlock(changes));
  const items = corrections.map(
    ({ migrationId, action, madeAt, madeBy, ticket }) =>
      `${shortTime(madeAt)}, ${madeBy}: ${migrationId} ${action}${ticket ? ` (${ticket})` : ''}`,
  );
  if (items.length > 0) blocks.push({ kind: 'heading', text: 'Rollbacks and repairs' }, { kind: 'list', items });
  return blocks;
}
