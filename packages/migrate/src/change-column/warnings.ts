import type { SchemaGraph } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { catalogOf } from '@sbtools/sql/fold';
import { conversionLoss } from '@sbtools/sql/types';
import { namesIn } from '../diff/sql-text.js';
import { isPlainCast } from './conversion.js';
import { type ColumnChange, idOf, tablesOf } from './model.js';
import { seesTheFill } from './own-triggers.js';
import { ownTriggers } from './sync.js';

export function* expandWarnings(changes: readonly ColumnChange[], graph: SchemaGraph): Generator<string> {
  const [{ old, type, name, forward, backward }, ...referrers] = changes as [ColumnChange, ...ColumnChange[]];
  const isPlain = isPlainCast(forward, old.type, type);
  if (referrers.length > 0) yield `Foreign keys refer to it, so ${listed(referrers.map(idOf))} will be ${type} too.`;
  if (!isPlain || conversionLoss(old.type, type, catalogOf(graph)))
    yield `From the first file on, a write to ${old.name} fails if its value cannot be converted to ${type}, and so does the fill. Check the existing rows first.`;
  if (backward && type !== old.type)
    yield `Until the change is finished, a value written to ${name} must also fit ${old.name} (${old.type}).`;
  if (!isPlain && !backward)
    yield `Checks, indexes, views and policies move to the new values as they are written. Check that they still mean the same.`;
  for (const table of tablesOf(changes)) {
    if (table.rlsForced)
      yield `${table.id} forces row-level security, so run the fill as a role that bypasses it. The validation fails if a row was left out.`;
    for (const { name } of table.constraints.filter(
      ({ type, notValid, notEnforced }) => type === 'check' && notValid && !notEnforced,
    ))
      yield `The fill fails on a row of ${table.id} that breaks ${name}, which was never validated.`;
    for (const trigger of ownTriggers(graph, table).filter(seesTheFill))
      yield `The trigger ${trigger.name} has transition tables, so it fires for each batch of the fill.`;
    for (const { name, allTables, schemas, tables } of graph.publications) {
      if (
        allTables ||
        schemas.includes(table.schema) ||
        tables.some((each) => `${each.schema}.${each.name}` === table.id)
      )
        yield `${table.id} is in the publication ${name}. Subscribers need the new column first, and receive every row of the fill.`;
    }
  }
}

/** `after` is the schema once the change is finished. */
export function* finishWarnings([change]: readonly ColumnChange[], after: SchemaGraph): Generator<string> {
  if (!change?.backward) return;
  const { table, old } = change;
  const ownFunctions = new Set(ownTriggers(after, table).map((trigger) => trigger.function));
  const stale = after.functions.filter(({ id, body, standardBody }) => {
    const names = namesIn(body);
    return !standardBody && names.has(old.name) && (names.has(table.name) || ownFunctions.has(id));
  });
  yield `Apply this only when no client uses ${old.name} any more.`;
  if (stale.length > 0)
    yield `PostgreSQL does not track the columns that function bodies use. These still mention ${old.name}: ${listed(stale.map(({ id }) => id))}.`;
}
