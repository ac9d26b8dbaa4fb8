import { quoteIdent, type Routine, type SchemaGraph, type Table, type Trigger, tableIdOf } from '@sbtools/schema';
import { planChanges } from '../diff/index.js';
import { NAME, nameList, namesIn } from '../diff/sql-text.js';
import { conversionOf, convert, isPlainCast } from './conversion.js';
import { type ColumnChange, changesTo, idOf, refusal } from './model.js';
import { ownTriggers } from './sync.js';

const UPDATE_EVENT = new RegExp(
  `^(CREATE (?:CONSTRAINT )?TRIGGER ${NAME} [A-Z ]*?UPDATE)(?: OF ${NAME}(?:, ${NAME})*)?`,
);

export const withUpdateColumns = (trigger: Trigger, columns: string[]): Trigger => ({
  ...trigger,
  columns,
  definition: trigger.definition.replace(UPDATE_EVENT, (_, head) => `${head} OF ${nameList(columns)}`),
});

/** PostgreSQL allows no column list on a trigger with transition tables. */
export const seesTheFill = ({ events, columns, definition }: Trigger): boolean =>
  events.includes('UPDATE') && !columns && / REFERENCING (OLD|NEW) TABLE /.test(definition);

/**
 * The fill must not fire a table's triggers, which would touch `updated_at` or write an audit row for every row. So for
 * its duration they are limited to the existing columns, which is every column that the application writes.
 */
export const triggersDuringFill = (graph: SchemaGraph, table: Table): Trigger[] =>
  ownTriggers(graph, table).map((trigger) =>
    trigger.events.includes('UPDATE') && !trigger.columns && !seesTheFill(trigger)
      ? withUpdateColumns(
          trigger,
          table.columns.map(({ name }) => name),
        )
      : trigger,
  );

/** A trigger on updates of a renamed column has to fire for either name. */
export const triggersAfterFill = (graph: SchemaGraph, table: Table, changes: readonly ColumnChange[]): Trigger[] =>
  ownTriggers(graph, table).map((trigger) => {
    const { columns = [] } = trigger;
    const added = changesTo(table, changes).filter(({ old, backward }) => backward && columns.includes(old.name));
    return added.length > 0 ? withUpdateColumns(trigger, [...columns, ...added.map(({ name }) => name)]) : trigger;
  });

export const redefineTriggers = (graph: SchemaGraph, before: Trigger[], after: Trigger[]): string[] =>
  planChanges({ ...graph, triggers: before }, { ...graph, triggers: after }, { lowLock: false }).map(({ sql }) => sql);

/** The function with `NEW.old_name` and `OLD.old_name` changed to the new name. PostgreSQL does not track those. */
function followRename(routine: Routine, { old, name }: ColumnChange): Routine {
  const body = ['new', 'old'].reduce(
    (sql, row) => convert(conversionOf(sql, old.name, row), `${row}.${quoteIdent(name)}`),
    routine.body,
  );
  return body === routine.body
    ? routine
    : { ...routine, body, definition: routine.definition?.replace(routine.body, () => body) };
}

/** The graph's functions, with the trigger functions of renamed columns rewritten. Refuses one that cannot be. */
export function functionsAfterRename(
  graph: SchemaGraph,
  current: SchemaGraph,
  changes: readonly ColumnChange[],
): Routine[] {
  const functions = new Map(graph.functions.map((routine) => [routine.id, routine]));
  for (const change of changes) {
    const { table, old, type, backward } = change;
    if (!backward) continue;
    for (const trigger of ownTriggers(current, table)) {
      const refuse = (reason: string): Error =>
        refusal(
          idOf(change),
          `the trigger ${trigger.name} ${reason}`,
          'Give the table a PL/pgSQL trigger function of its own that uses NEW and OLD, or drop the trigger, in an earlier migration.',
        );
      const args = trigger.definition.slice(trigger.definition.lastIndexOf(' EXECUTE FUNCTION ')).replace(/^[^(]*/, '');
      if (namesIn(args).has(old.name.toLowerCase())) throw refuse('names the column in its arguments');
      const routine = functions.get(trigger.function);
      const rewritten = routine && followRename(routine, change);
      if (!rewritten || rewritten === routine) continue;
      if (current.triggers.some((other) => other.function === rewritten.id && tableIdOf(other) !== table.id))
        throw refuse(`uses the column in ${rewritten.id}, which other tables share`);
      if (rewritten.language !== 'plpgsql' || !isPlainCast(backward, type, old.type))
        throw refuse(`uses the column in ${rewritten.id}, which sbt cannot adapt to the new values`);
      functions.set(rewritten.id, rewritten);
    }
  }
  return [...functions.values()];
}
