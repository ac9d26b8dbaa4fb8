import type { Adapter } from '@sbtools/postgres';
import { qualifiedName, quoteIdent } from '@sbtools/schema';
import { codeOf } from '@sbtools/sdk';
import { NAME } from '../../diff/sql-text.js';
import { describeLoss } from '../../recovery/artifact.js';
import { ownAdditions } from './foresee.js';
import { idOf, type UndoPlan } from './plan.js';

/** Drops what the migration added, since it may have a name that is needed again. The caller has kept its data. */
export function freeNamesSql(plan: UndoPlan): string[] {
  const { start, goal, additions, renames } = plan;
  const added = new Set(additions.flatMap((each) => ('column' in each ? [] : describeLoss(each))));
  // An old table that was attached to a new one would be dropped with it.
  const detachments = start.tables
    .filter(({ id }) => !added.has(id))
    .flatMap((table) =>
      start.tables
        .filter(({ id }) => added.has(id))
        .flatMap((parent) => {
          if (table.partitionOf?.table === parent.id)
            return `alter table ${qualifiedName(parent)} detach partition ${qualifiedName(table)}`;
          return table.inherits?.includes(parent.id)
            ? `alter table ${qualifiedName(table)} no inherit ${qualifiedName(parent)}`
            : [];
        }),
    );
  const oldNames = new Set([...goal.tables, ...goal.sequences].map(idOf));
  const views = start.views.filter(({ id }) => renames.length > 0 && oldNames.has(id));
  return [
    ...detachments,
    ...views.map(
      (view) => `drop ${view.materialized ? 'materialized ' : ''}view if exists ${qualifiedName(view)} cascade`,
    ),
    ...ownAdditions(plan).map((addition) => {
      const table = qualifiedName({ schema: addition.schema, name: addition.table });
      return 'column' in addition
        ? `alter table if exists ${table} drop column if exists ${quoteIdent(addition.column)} cascade`
        : `drop table if exists ${table} cascade`;
    }),
  ];
}

const NO_SUCH_OBJECT = new Set(['42P01', '42703', '42704', '3F000', '22023']);
const NAME_TAKEN = new Set(['42P07', '42710']);
const RENAME = new RegExp(`^alter (type|sequence) (${NAME})\\.${NAME} rename to (${NAME})$`);

/**
 * Runs a rename, unless its object is gone. A type or sequence that has taken the name gets `spareName`, under which
 * the diff then drops it. Gives the statements that it ran.
 */
export async function undoRename(adapter: Adapter, sql: string, spareName: string): Promise<string[]> {
  try {
    await adapter.exec(`savepoint sbt_rename; ${sql}; release sbt_rename`);
    return [sql];
  } catch (error) {
    const [, kind, schema, name] = RENAME.exec(sql) ?? [];
    const code = codeOf(error) ?? '';
    if (!NO_SUCH_OBJECT.has(code) && !(NAME_TAKEN.has(code) && kind)) throw error;
    const script = NO_SUCH_OBJECT.has(code) ? [] : [`alter ${kind} ${schema}.${name} rename to ${spareName}`, sql];
    await adapter.exec(['rollback to sbt_rename', 'release sbt_rename', ...script].join(';\n'));
    return script;
  }
}
