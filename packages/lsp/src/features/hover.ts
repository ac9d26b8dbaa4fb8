import { buildMatrix } from '@sbtools/access';
import type { Policy } from '@sbtools/schema';
import { type AccessCell, markdownCode, markdownFence, markdownText, redactSecrets } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import { parseSql } from '@sbtools/sql/changes';
import { blocksWrites, effectsOf } from '@sbtools/sql/effects';
import type { Catalog } from '@sbtools/sql/fold';
import type { LiveProject } from '../live-project.js';
import { idOf, type Named, statementAt } from '../names.js';
import { type Cursor, nameAt } from './name-at.js';

const MAX_CONDITION = 160;

/** Markdown about the name under the cursor or, anywhere else in a statement, about the locks that it takes. */
export async function hoverAt(live: LiveProject, cursor: Cursor): Promise<string | undefined> {
  const found = await nameAt(live, cursor);
  const parts = found
    ? [...describe(found.named, found.catalog), await whoReaches(live, cursor.path, idOf(found.named))]
    : [await locksAt(live, cursor)];
  return redactSecrets(parts.filter(Boolean).join('\n\n')) || undefined;
}

function describe(named: Named, catalog: Catalog): string[] {
  const title = `**${markdownText(idOf(named))}**`;
  const comment = 'comment' in named.object ? markdownText(named.object.comment ?? '') : '';
  const columnLine = ({
    name,
    type,
    nullable,
    default: fallback,
  }: Extract<Named, { kind: 'column' }>['object']): string =>
    `${name} ${type}${nullable ? '' : ' not null'}${fallback ? ` default ${fallback}` : ''}`;
  switch (named.kind) {
    case 'column':
      return [title, markdownFence(columnLine(named.object), 'sql'), comment];
    case 'function':
      return [
        title,
        markdownText(`Returns ${named.object.returns}. ${named.object.volatility}, security ${named.object.security}.`),
        comment,
      ];
    case 'type':
      return [
        title,
        markdownText(named.object.kind === 'enum' ? named.object.labels.join(', ') : named.object.kind),
        comment,
      ];
    case 'policy':
      return [title, policyLine(named.object as Policy)];
    case 'relation': {
      const { object } = named;
      const security = 'rlsEnabled' in object ? `Row-level security is ${object.rlsEnabled ? 'on' : '**off**'}.` : '';
      return [
        title,
        comment,
        markdownFence(object.columns.map(columnLine).join('\n'), 'sql'),
        security,
        catalog.policies(object.id).map(policyLine).join('\n'),
      ];
    }
  }
}

function policyLine({ name, command, roles, permissive, using, withCheck }: Policy): string {
  const condition = (using ?? withCheck ?? '').replace(/\s+/g, ' ');
  const shown = condition.length > MAX_CONDITION ? `${condition.slice(0, MAX_CONDITION)}…` : condition;
  return `- ${markdownText(`${name}: ${permissive ? '' : 'restrictive, '}${command} for ${roles.join(', ')}`)}${shown && `, ${markdownCode(shown)}`}`;
}

const matrices = new WeakMap<object, ReturnType<typeof buildMatrix>>();

async function whoReaches(live: LiveProject, path: string, id: string): Promise<string> {
  const analyzer = live.analyzerFor(path);
  const graph = await analyzer.schema();
  const matrix = matrices.get(graph) ?? (await analyzer.audit('matrix', buildMatrix));
  matrices.set(graph, matrix);
  const cells = matrix.objects.find((object) => object.id === id)?.cells.filter(({ level }) => level !== 'none') ?? [];
  const rowsOf = ({ rows, level }: AccessCell): string => rows?.join(' and ') ?? level;
  const lines = [...groupBy(cells, ({ role }) => role)].map(([role, held]) => {
    const reach = [...groupBy(held, rowsOf)].map(
      ([rows, alike]) => `${alike.map(({ command }) => command).join(', ')} (rows: ${rows})`,
    );
    return `- ${markdownText(`${role}: ${reach.join('; ')}`)}`;
  });
  return lines.length > 0 ? `After the last migration:\n${lines.join('\n')}` : '';
}

async function locksAt(live: LiveProject, { path, text, offset }: Cursor): Promise<string> {
  const statement = statementAt(text, offset);
  const { catalog } = await live.catalogAt(path, statement.start);
  const changes = (await parseSql(statement.text)).statements.flatMap((each) => each.changes);
  const lines = changes
    .flatMap((change) => effectsOf(change, catalog))
    .map(({ table, lock, work }) => {
      const waits =
        lock === 'AccessExclusive'
          ? 'reads and writes wait'
          : blocksWrites(lock)
            ? 'writes wait'
            : 'reads and writes go on';
      const mode = lock.replace(/\B[A-Z]/g, ' $&').toUpperCase();
      return `- ${mode} on ${markdownCode(table.id)}: ${waits}${work ? `, while it ${work}s the table` : ''}`;
    });
  return lines.length > 0 ? `**Locks**\n${[...new Set(lines)].join('\n')}` : '';
}
