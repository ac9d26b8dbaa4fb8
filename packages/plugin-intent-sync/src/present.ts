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

const NO_DATABASE: Block[] = [
  {
    kind: 'text',
    tone: 'warn',
    text: 'No database was named, so the migrations were replayed in an embedded Postgres. That tells whether they run from empty, and whether sbt reads them as PostgreSQL does. It cannot tell which are applied, or what was changed by hand in your database. For that, run sbt adopt --db-url <url>, or set DATABASE_URL.',
  },
];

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
  const isReplay = ctx.stored('studio.schema.snapshot')?.source === 'embedded';
  const side = isReplay ? 'the replay' : 'the database';
  const blocks: Block[] = [
    { kind: 'heading', text: isReplay ? 'The migrations, read and replayed' : 'The database against the migrations' },
    { kind: 'table', columns: ['', 'Same', 'Drifted', `Only in ${side}`, 'Only in the migrations'], rows: counts },
  ];
  if (rows.length === 0) {
    const text = isReplay ? 'sbt can manage every object.' : 'They agree, so sbt can manage every object.';
    return [...blocks, { kind: 'text', tone: 'good', text }, ...(isReplay ? NO_DATABASE : [])];
  }
  blocks.push({ kind: 'table', columns: ['Object', 'Score', 'Status', 'Difference'], rows });
  if (notable.length > rows.length) {
    blocks.push({
      kind: 'text',
      tone: 'muted',
      text: `${notable.length - rows.length} more: sbt studio-intent-sync --json lists all.`,
    });
  }
  const legend =
    'The score says how well the two sides agree, and the objects not listed are managed. sbt plans changes to managed and assisted objects, and leaves opaque and excluded ones alone. sbt studio-intent-patch changes a status.';
  return [...blocks, { kind: 'text', tone: 'muted', text: legend }, ...(isReplay ? NO_DATABASE : [])];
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
    { kind: 'heading', text: 'What sbt manages (the intent graph)' },
    { kind: 'table', columns: ['', 'Managed', 'Assisted', 'Opaque', 'Excluded'], rows },
    ...(unfollowed > 0 ? [note] : []),
    {
      kind: 'next',
      steps: [
        ['sbt check', 'Check what the migrations expose, lock or destroy'],
        ['sbt studio', 'Open the dashboard'],
      ],
    },
  ];
}
