import type { Table, Trigger } from '@sbtools/schema';
import { shellQuote } from '@sbtools/sdk';
import type { Catalog } from '@sbtools/sql/fold';
import { type Copy, copyMadeByTrigger, replacedColumns } from '../column-sync.js';

const copyOf = (trigger: Trigger, catalog: Catalog): Copy | undefined =>
  copyMadeByTrigger(trigger, (id) => catalog.function(id));

/** Whether another column holds all of this one's values, so that dropping it ends a change of column. */
export const isReplaced = (table: Table, column: string, catalog: Catalog): boolean =>
  replacedColumns(
    table,
    () => catalog.triggers(table.id),
    (id) => catalog.function(id),
  ).some(({ from }) => from === column);

/** Whether a column takes the name of the one that it was a copy of. */
export const takesOverName = (table: Table, column: string, name: string, catalog: Catalog): boolean =>
  catalog.triggers(table.id).some((trigger) => {
    const copy = copyOf(trigger, catalog);
    return copy?.to === column && copy.from === name;
  });

/** Whether a trigger only copies between two columns of which one is gone, and so has to go too. */
export function isLeftOver(trigger: Trigger, table: Table, catalog: Catalog): boolean {
  const copy = copyOf(trigger, catalog);
  return (
    copy !== undefined && [copy.from, copy.to].some((name) => table.columns.every((column) => column.name !== name))
  );
}

/** The advice to use `sbt change-column`, as an SQL comment. */
export function changeColumnAdvice(table: Table, column: string, flags: Record<string, string | undefined>): string {
  const command = Object.entries({ entity: table.id, name: column, ...flags })
    .flatMap(([flag, value]) => (value === undefined ? [] : `--${flag} ${shellQuote(value)}`))
    .join(' ');
  return `-- Remove this statement, and have the change written in steps that keep clients working:\n--   sbt change-column ${command.replace(/[\r\n]+/g, ' ')}`;
}
