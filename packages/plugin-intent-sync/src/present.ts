import {
  type Block,
  type Cell,
  type IntentGraphData,
  type ManagedStatus,
  plural,
  readScope,
  type SyncReportData,
  type Tone,
  type ToolContext,
} from '@sbtools/sdk';
import { OBJECT_TYPES, TYPE_NAMES } from './objects.js';
import { statusOfScore } from './score.js';

const TONES: Record<ManagedStatus, Tone> = { managed: 'good', assisted: 'warn', opaque: 'bad', excluded: 'muted' };
const LONGEST_LIST = 25;

const statusCell = (status: ManagedStatus): Cell => ({ text: status, tone: TONES[status] });

export function presentSync(report: SyncReportData, ctx: ToolContext): Block[] {
  const decided = new Map(Object.entries(readScope(ctx).entities));
  const counts = TYPE_NAMES.map((type): Cell[] => {
    const { matchedCount, driftedCount, unmatchedDbCount, unmatchedIntentCount } = report.summary.byType[type];
    return [
      OBJECT_TYPES[type].nouns,
      matchedCount - driftedCount,
      driftedCount,
      unmatchedDbCount,
      unmatchedIntentCount,
    ];
  }).filter(([, ...numbers]) => numbers.some((count) => count !== 0));
  if (counts.length === 0) return [{ kind: 'text', text: 'Neither the database nor the migrations hold any objects.' }];

  const notable = [
    ...report.matched.filter((entry) => entry.driftDetails ?? decided.has(entry.objectId)),
    ...report.unmatchedDb.map((entry) => ({ ...entry, driftDetails: 'only in the database' })),
    ...report.unmatchedIntent.map((entry) => ({ ...entry, driftDetails: 'only in the migrations' })),
  ];
  const rows = notable
    .slice(0, LONGEST_LIST)
    .map(({ objectId, objectType, confidence, driftDetails }): Cell[] => [
      `${OBJECT_TYPES[objectType].noun} ${objectId}`,
      confidence.toFixed(2),
      statusCell(decided.get(objectId) ?? statusOfScore(confidence)),
      driftDetails ?? '',
    ]);
  const blocks: Block[] = [
    { kind: 'heading', text: 'The database against the migrations' },
    { kind: 'table', columns: ['', 'Same', 'Drifted', 'Only in the database', 'Only in the migrations'], rows: counts },
  ];
  if (rows.length === 0)
    return [...blocks, { kind: 'text', tone: 'good', text: 'They agree, so every object is managed.' }];
  blocks.push({ kind: 'table', columns: ['Object', 'Score', 'Status', 'Difference'], rows });
  if (notable.length > rows.length) {
    blocks.push({
      kind: 'text',
      tone: 'muted',
      text: `${notable.length - rows.length} more: sbt studio-intent-sync --json lists all.`,
    });
  }
  const legend =
    'sbt plans changes to managed and assisted objects, and leaves opaque and excluded ones alone. sbt studio-intent-patch changes a status.';
  return [...blocks, { kind: 'text', tone: 'muted', text: legend }];
}

export function presentGraph(graph: IntentGraphData): Block[] {
  const rows = TYPE_NAMES.map((type): Cell[] => {
    const nodes: { managedStatus: ManagedStatus }[] = graph[OBJECT_TYPES[type].inIntent];
    const count = (status: ManagedStatus): number => nodes.filter((node) => node.managedStatus === status).length;
    const opaque = graph.opaqueBlocks.filter((block) => block.id.startsWith(`${type}:`)).length;
    return [OBJECT_TYPES[type].nouns, count('managed'), count('assisted'), opaque, count('excluded')];
  }).filter(([, ...numbers]) => numbers.some((count) => count !== 0));
  const unfollowed = graph.opaqueBlocks.filter(
    ({ id }) => !TYPE_NAMES.some((type) => id.startsWith(`${type}:`)),
  ).length;
  const note: Block = {
    kind: 'text',
    tone: 'muted',
    text: `${plural(unfollowed, 'statement')} in the migrations could not be followed.`,
  };
  return [
    { kind: 'heading', text: 'Intent graph' },
    { kind: 'table', columns: ['', 'Managed', 'Assisted', 'Opaque', 'Excluded'], rows },
    ...(unfollowed > 0 ? [note] : []),
    {
      kind: 'next',
      steps: [
        ['sbt studio-release-check', 'Check what the migrations expose, lock or destroy'],
        ['sbt migration-studio', 'Open the dashboard'],
      ],
    },
  ];
}
