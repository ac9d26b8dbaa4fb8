import {
  type AccessCell,
  type AccessMatrixData,
  type AccessObject,
  type Block,
  type Cell,
  markdownCode,
  markdownText,
} from '@sbtools/sdk';

const LABELS = { none: '·', own: 'own rows', conditional: 'conditional', all: 'all' } as const;
const KINDS = {
  own: 'own',
  tenant: 'tenant',
  admins: 'admins',
  public: 'public',
  others: "others'!",
  all: 'all',
  undecided: '?',
} as const;
const LEGEND =
  "own: the caller's rows. tenant: those of their tenant or parent row. admins: others' rows, with a privileged role. public: rows marked so. others'!: a stranger gets in. ?: a guard is undecided.";

function cellOf({ command, level, reachesOthers, rows }: AccessCell): Exclude<Cell, string | number> {
  if (level === 'none') return { text: LABELS.none, tone: 'muted' };
  if (command === 'execute')
    return reachesOthers ? { text: "others' rows", tone: 'bad' } : { text: 'can call', tone: 'good' };
  const text = rows?.map((kind) => KINDS[kind]).join(', ') || LABELS[level];
  if (!reachesOthers) return { text, tone: rows?.includes('undecided') ? 'warn' : 'good' };
  return { text, tone: rows?.includes('others') || (level === 'all' && command !== 'select') ? 'bad' : 'warn' };
}

interface Grid {
  columns: string[];
  rows: [name: string, ...cells: Exclude<Cell, string | number>[]][];
}

/** One row for each relation and role that reaches anything, and one for each function that can be called. */
function gridsOf({ roles, objects }: AccessMatrixData): Grid[] {
  const isReached = (cells: AccessCell[]): boolean => cells.some(({ level }) => level !== 'none');
  const relationRows = (object: AccessObject): Grid['rows'] => {
    const reaching = roles.filter((role) => isReached(object.cells.filter((cell) => cell.role === role)));
    if (reaching.length === 0) return [[object.id, { text: 'no one', tone: 'muted' }]];
    return reaching.map((role) => [
      object.id,
      { text: role, tone: 'muted' },
      ...object.cells.filter((cell) => cell.role === role).map(cellOf),
    ]);
  };
  const functions = objects.filter(({ kind, cells }) => kind === 'function' && isReached(cells));
  return [
    {
      columns: ['Table or view', 'Role', 'Select', 'Insert', 'Update', 'Delete'],
      rows: objects.filter(({ kind }) => kind !== 'function').flatMap(relationRows),
    },
    { columns: ['Function', ...roles], rows: functions.map(({ id, cells }) => [id, ...cells.map(cellOf)]) },
  ];
}

export function presentMatrix(matrix: AccessMatrixData): Block[] {
  const { since, changes = [], roles } = matrix;
  if (roles.length === 0)
    return [{ kind: 'text', text: 'There are no API roles. Name them under "api.roles" in .sbt/config.json.' }];
  if (!since) {
    const shorten = (name: string): string => (name.length > 60 ? `${name.slice(0, 59)}…` : name);
    const tables = gridsOf(matrix).map(
      ({ columns, rows }): Block => ({
        kind: 'table',
        columns,
        rows: rows.map(([name, ...cells]) => [shorten(name), ...cells]),
      }),
    );
    return [...tables, { kind: 'text', tone: 'muted', text: LEGEND }];
  }
  if (changes.length === 0)
    return [{ kind: 'text', tone: 'good', text: `No one gains or loses access since ${since.ref}.` }];
  return (['opens', 'closes'] as const).flatMap((direction): Block[] => {
    const items = changes.filter((change) => change.direction === direction).map(({ text }) => text);
    return items.length > 0
      ? [
          { kind: 'heading', text: `${direction === 'opens' ? 'Opened' : 'Closed'} since ${since.ref}` },
          { kind: 'list', items },
        ]
      : [];
  });
}

export function matrixMarkdown(matrix: AccessMatrixData): string {
  const { since, changes = [] } = matrix;
  if (since) {
    const items = changes.map(({ direction, text }) => `- **${direction}** ${markdownText(text)}`);
    return `## Access since ${markdownCode(since.ref)}\n\n${items.join('\n') || 'No one gains or loses access.'}\n`;
  }
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const tables = gridsOf(matrix)
    .filter(({ rows }) => rows.length > 0)
    .map(({ columns, rows }) =>
      [
        line(columns.map(markdownText)),
        line(columns.map(() => '---')),
        ...rows.map(([name, ...cells]) =>
          line([markdownCode(name, { inTable: true }), ...cells.map(({ text }) => markdownText(text))]),
        ),
      ].join('\n'),
    );
  return `${['## Access', ...tables, markdownText(LEGEND)].join('\n\n')}\n`;
}
