import { type Block, plural } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import type { FixInput } from './fix-tool.js';
import type { FixResult } from './result.js';

const MAX_ROWS = 20;

export function presentFix(
  { status, written, fixed, skipped, files, diff, wasShown, warnings }: FixResult,
  { unsafe }: FixInput,
): Block[] {
  if (status === 'declined') return [{ kind: 'text', text: 'Nothing was written.' }];
  const blocks: Block[] = diff && !wasShown ? [{ kind: 'sql', sql: diff, isDiff: true }] : [];
  blocks.push(
    {
      kind: 'table',
      columns: [written ? 'Fixed' : 'Would fix', 'Object', 'How'],
      rows: rowsOf(fixed, ({ title }) => title),
    },
    { kind: 'table', columns: ['Not fixed', 'Object', 'Why'], rows: rowsOf(skipped, ({ reason }) => reason) },
    ...warnings.map((text): Block => ({ kind: 'text', tone: 'warn', text })),
  );
  const done =
    files.length === 0
      ? 'No file was changed.'
      : `${written ? 'Wrote' : 'Would write'} ${plural(files.length, 'file')}.`;
  const verb = `${written || files.length === 0 ? '' : 'would '}${status}${written || files.length === 0 ? (status === 'pass' ? 'es' : 's') : ''}`;
  const steps: [string, string][] = [];
  if (!unsafe && skipped.some(({ reason }) => reason.startsWith('With --unsafe')))
    steps.push(['sbt fix --unsafe', 'Also apply the fixes that need your review']);
  if (skipped.length > 0) steps.push(['sbt check', 'See what is left, each with its advice']);
  if (written) steps.push(['sbt migrate verify', 'Run the migrations on a throwaway database, then commit them']);
  return [
    ...blocks,
    { kind: 'text', tone: status === 'pass' ? 'good' : 'bad', text: `${done} The check ${verb}.` },
    { kind: 'next', steps },
  ];
}

/** One row for each code and explanation. */
function rowsOf<Item extends { code: string; objectId?: string }>(
  items: Item[],
  explain: (item: Item) => string,
): string[][] {
  const groups = [...groupBy(items, (item) => `${item.code} ${explain(item)}`).values()];
  const rows = groups.flatMap(([first, ...others]) =>
    first
      ? [
          [
            first.code,
            `${(first.objectId ?? '').slice(0, 40)}${others.length > 0 ? ` and ${others.length} more` : ''}`,
            explain(first),
          ],
        ]
      : [],
  );
  return rows.length > MAX_ROWS ? [...rows.slice(0, MAX_ROWS), ['…', '', `--json lists all ${items.length}.`]] : rows;
}
