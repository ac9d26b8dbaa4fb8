import {
  type AccessProofData,
  type Block,
  type Cell,
  formatLocation,
  listed,
  type ProofCell,
  plural,
} from '@sbtools/sdk';

const COMMANDS = ['select', 'insert', 'update', 'delete'] as const;
const EXAMPLES = 3;

function cellOf(cell: ProofCell | undefined): Cell {
  if (!cell) return '';
  if (cell.outcome === 'untested') return { text: 'not tested', tone: 'muted' };
  if (cell.outcome === 'closed') return { text: 'closed', tone: 'good' };
  return cell.ownerless ? { text: 'open*', tone: 'warn' } : { text: 'open', tone: 'bad' };
}

/** Changing a user's row is the worst, and reading a row that is no one's the least. */
const gravity = ({ command, ownerless }: ProofCell): number => (ownerless ? 0 : 2) + (command === 'select' ? 0 : 1);

function table(cells: readonly ProofCell[]): Block[] {
  const groups = new Map<string, ProofCell[]>();
  for (const cell of cells) {
    const key = `${cell.objectId}\0${cell.role}`;
    groups.set(key, [...(groups.get(key) ?? []), cell]);
  }
  const rows = [...groups]
    .filter(([, group]) => group.some(({ outcome }) => outcome !== 'closed'))
    .map(([key, group]) => [
      ...key.split('\0'),
      ...COMMANDS.map((command) => cellOf(group.find((cell) => cell.command === command))),
    ]);
  return rows.length === 0 ? [] : [{ kind: 'table', columns: ['Object', 'Role', ...COMMANDS], rows }];
}

function examples(open: readonly ProofCell[]): Block[] {
  const worstFirst = open.toSorted((left, right) => gravity(right) - gravity(left));
  const shown = worstFirst
    .filter((cell, index) => worstFirst.findIndex(({ objectId }) => objectId === cell.objectId) === index)
    .slice(0, EXAMPLES);
  const blocks = shown.flatMap(({ objectId, role, command, ownerless, reason, sql = '' }): Block[] => [
    { kind: 'heading', text: `${role} can ${command} ${ownerless ? 'a row' : "another user's row"} of ${objectId}` },
    ...(reason ? [{ kind: 'text', text: `Here ${reason}.` } as const] : []),
    { kind: 'sql', sql },
  ]);
  const more = open.length - shown.length;
  return more > 0 ? [...blocks, { kind: 'text', tone: 'muted', text: `--json has the SQL for ${more} more.` }] : blocks;
}

function caveats({ cells, replayFailures, standIns }: AccessProofData): Block[] {
  const untested = cells.filter(({ outcome }) => outcome === 'untested');
  const [failure] = replayFailures;
  const items = [
    ...new Set(untested.map(({ objectId, reason }) => `${objectId}: ${reason}`)),
    ...(failure
      ? [
          `${plural(replayFailures.length, 'statement')} of the history failed and had no effect, first at ${formatLocation(failure)}: ${failure.message}`,
        ]
      : []),
    ...(standIns.length > 0 ? [`Inert stand-ins were used for ${listed(standIns)}.`] : []),
  ];
  return items.length === 0
    ? []
    : [
        { kind: 'heading', text: 'Not covered' },
        { kind: 'list', items },
      ];
}

export function presentProof(proof: AccessProofData): Block[] {
  const { cells, summary } = proof;
  const open = cells.filter(({ outcome }) => outcome === 'open');
  const legend: Block = {
    kind: 'text',
    tone: 'muted',
    text: '* Its rows name no user, so they may be meant for everyone.',
  };
  return [
    { kind: 'heading', text: "Another user's rows, tried on the embedded Postgres" },
    ...table(cells),
    ...(open.some((cell) => cell.ownerless) ? [legend] : []),
    ...examples(open),
    ...caveats(proof),
    {
      kind: 'text',
      tone: open.length > 0 || summary.untested > 0 ? 'warn' : 'good',
      text: `${summary.open} proved open, ${summary.closed} proved closed and ${summary.untested} not tested. ${summary.testedObjects} of ${plural(summary.objects, 'object')} tested in full.`,
    },
  ];
}
