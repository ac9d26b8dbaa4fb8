import {
  type AccessProofData,
  type Block,
  formatLocation,
  grouped,
  listed,
  markdownText,
  type ProofControl,
  type ProofWay,
  plural,
} from '@sbtools/sdk';
import { getOrAdd, unique, uniqueBy } from '../collections.js';
import { whoCan } from './wording.js';

const SHOWN_REPLAYS = 3;
const SHOWN_OTHERS = 4;

/** The ways through each object. Those of visitors and those that reach most come first. */
export function waysByObject(ways: readonly ProofWay[]): [ProofWay, ...ProofWay[]][] {
  const harm = ({ caller, reaches }: ProofWay): number =>
    (caller === 'visitor' ? 200 : caller === 'user' ? 100 : 0) +
    (reaches.some(({ command }) => command !== 'insert') ? 150 : 0) +
    Math.min(reaches.length, 40);
  const groups = new Map<string, ProofWay[]>();
  for (const way of ways.toSorted((left, right) => harm(right) - harm(left)))
    getOrAdd(groups, way.objectId, () => []).push(way);
  const total = (group: readonly ProofWay[]): number => group.reduce((sum, way) => sum + harm(way), 0);
  return [...groups.values()].sort((left, right) => total(right) - total(left)) as [ProofWay, ...ProofWay[]][];
}

export function headlineOf([first, ...others]: readonly [ProofWay, ...ProofWay[]]): string {
  const VERBS = { select: 'read', insert: 'add to', update: 'change', delete: 'delete from' };
  const [, ...more] = uniqueBy(
    [first, ...others].flatMap(({ reaches }) => reaches),
    ({ objectId, command }) => `${objectId} ${command}`,
  );
  const tables = unique(more.map(({ objectId }) => objectId));
  const phrases = tables
    .slice(0, SHOWN_OTHERS)
    .map(
      (id) => `${listed(more.filter(({ objectId }) => objectId === id).map(({ command }) => VERBS[command]))} ${id}`,
    );
  const rest = tables.length > SHOWN_OTHERS ? [`reach ${plural(tables.length - SHOWN_OTHERS, 'more table')}`] : [];
  const isElsewhere = first.objectId !== first.reaches[0]?.objectId;
  const through =
    first.command === 'sign up'
      ? ', by signing up'
      : first.command === 'set metadata'
        ? ', by editing their user_metadata'
        : isElsewhere
          ? `, through ${first.objectId}`
          : '';
  return `${whoCan(first)} can ${first.harm}${through}.${more.length > 0 ? ` It also lets a caller ${[...phrases, ...rest].join('; ')}.` : ''}`;
}

const section = (text: string, items: string[]): Block[] =>
  items.length === 0
    ? []
    : [
        { kind: 'heading', text },
        { kind: 'list', items },
      ];

/** One line for each object and reason, with the commands that share it. */
function linesOf(entries: readonly { objectId: string; command?: string; reason?: string }[]): string[] {
  const groups = new Map<string, (typeof entries)[number][]>();
  for (const entry of entries) getOrAdd(groups, `${entry.objectId}\0${entry.reason}`, () => []).push(entry);
  return [...groups.values()].map((group) => {
    const commands = unique(group.flatMap(({ command }) => command ?? []));
    return `${group[0]?.objectId}${commands.length > 0 ? ` (${commands.join(', ')})` : ''}: ${group[0]?.reason}`;
  });
}

export function notTried({ cells, calls = [], replayFailures, search }: AccessProofData): string[] {
  const [failure] = replayFailures;
  return [
    ...linesOf([...cells, ...calls].filter(({ outcome }) => outcome === 'untested')),
    ...(search?.notes ?? []),
    ...(search?.unfinished
      ? [
          `The time ran out with ${plural(search.unfinished, 'sequence')} of steps not followed. Allow more with --prove-seconds.`,
        ]
      : []),
    ...(failure
      ? [
          `${plural(replayFailures.length, 'statement')} of the history failed and had no effect, first at ${formatLocation(failure)}: ${failure.message}`,
        ]
      : []),
  ];
}

export function summaryOf({ ways = [], calls = [], controls = [], summary, search }: AccessProofData): string {
  const found =
    ways.length === 0 ? 'No way found' : `Found ways in through ${plural(waysByObject(ways).length, 'object')}`;
  const functions = new Set(calls.map(({ objectId }) => objectId)).size;
  const reads = controls.filter(({ command }) => command === 'select');
  const tried = `Tried ${grouped(search?.statements ?? 0)} statements on ${plural(summary.objects, 'table, view or bucket', 'tables, views and buckets')} and ${plural(functions, 'function')}, and followed ${plural(search?.sequences ?? 0, 'sequence')} of up to ${search?.maxSteps ?? 1} steps.`;
  return `${found}. ${tried} The owner could read their row in ${reads.filter(({ passed }) => passed).length} of ${reads.length}.`;
}

const numbered = (steps: readonly string[]): string[] => steps.map((step, index) => `${index + 1}. ${step}`);

/** A refusal by a policy is usual where a command is for staff, so those share a line. An error is worth one of its own. */
function failedControls(controls: readonly ProofControl[]): string[] {
  const failed = controls.filter(({ passed }) => !passed);
  const isRefusal = ({ reason = '' }: ProofControl): boolean => /within reach|violates row-level security/.test(reason);
  const refused = unique(failed.map(({ command }) => command)).flatMap((command) => {
    const ids = unique(
      failed.filter((each) => isRefusal(each) && each.command === command).map(({ objectId }) => objectId),
    );
    return ids.length > 0 ? `${command}: ${ids.join(', ')}` : [];
  });
  return [...linesOf(failed.filter((each) => !isRefusal(each))), ...refused];
}

function caveats(proof: AccessProofData): [title: string, items: string[]][] {
  const { cells, calls = [], controls = [], standIns } = proof;
  return [
    ['Open, and taken to be meant', linesOf([...cells, ...calls].filter(({ intended }) => intended))],
    ["Closed to the row's owner too", failedControls(controls)],
    [
      'Not tried',
      [...notTried(proof), ...(standIns.length > 0 ? [`Inert stand-ins were used for ${listed(standIns)}.`] : [])],
    ],
  ];
}

export function presentProof(proof: AccessProofData): Block[] {
  const groups = waysByObject(proof.ways ?? []);
  const ways = groups.flatMap((group, index): Block[] => [
    { kind: 'text', tone: 'bad', text: headlineOf(group) },
    { kind: 'list', items: group[0].steps },
    ...(index < SHOWN_REPLAYS ? [{ kind: 'sql', sql: group[0].sql } as const] : []),
  ]);
  const isClean = groups.length === 0 && notTried(proof).length === 0;
  return [
    ...(groups.length > 0 ? [{ kind: 'heading', text: "Ways into other people's rows" } as const, ...ways] : []),
    ...(groups.length > SHOWN_REPLAYS
      ? [{ kind: 'text', tone: 'muted', text: '--json has the SQL for every way.' } as const]
      : []),
    ...caveats(proof).flatMap(([title, items]) => section(title, items)),
    { kind: 'text', tone: groups.length > 0 ? 'bad' : isClean ? 'good' : 'warn', text: summaryOf(proof) },
  ];
}

export function proofMarkdown(proof: AccessProofData): string {
  const ways = waysByObject(proof.ways ?? []).map((group) =>
    [
      `- ${markdownText(headlineOf(group))}`,
      ...numbered(group[0].steps.map(markdownText)).map((line) => `  ${line}`),
    ].join('\n'),
  );
  const untried = notTried(proof).map((line) => `- ${markdownText(line)}`);
  const parts = [
    '## Proved open',
    ways.join('\n') || 'Nothing.',
    ...(untried.length > 0 ? ['### Not tried', untried.join('\n')] : []),
    markdownText(summaryOf(proof)),
  ];
  return `${parts.join('\n\n')}\n`;
}
