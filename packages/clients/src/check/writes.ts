import type { Column, Table } from '@sbtools/schema';
import { HOLE } from '../request.js';
import { checkColumn } from './columns.js';
import { isTable, type Relation, type RequestCheck } from './request-check.js';

/** Checks the keys of the rows that a request inserts or updates, and the key that an upsert must meet. */
export function checkWrite(check: RequestCheck, relation: Relation): void {
  const { command, rows, upsert } = check.request;
  if (command !== 'insert' && command !== 'update') return;
  for (const { text, at } of rows.flatMap(({ keys }) => keys)) checkColumn(check, relation, text, command, at);
  if (command === 'update' || !isTable(relation) || relation.columnsUnknown) return;
  for (const column of relation.columns.filter((each) => isRequired(check, relation, each))) {
    if (rows.every(({ keys, isOpen }) => isOpen || keys.some(({ text }) => text === column.name))) continue;
    const objectId = `${relation.id}.${column.name}`;
    const what = `inserts no ${column.name}, and ${objectId} is NOT NULL with no default`;
    check.report({
      code: 'CLIENT_REQUIRED_COLUMN',
      objectId,
      what,
      fix: 'Give the column a default, or deploy code that sends it first.',
    });
  }
  if (upsert && !upsert.onConflict?.text.includes(HOLE)) checkConflictTarget(check, relation);
}

function isRequired({ api: { catalog } }: RequestCheck, table: Table, column: Column): boolean {
  if (column.nullable || column.default !== undefined || column.identity || column.generated) return false;
  const type = catalog.type(column.type);
  if (type?.kind === 'domain' && type.default !== undefined) return false;
  // A trigger that mentions the column may fill it.
  return !catalog.triggers(table.id).some((trigger) => {
    const body = catalog.function(trigger.function)?.body.toLowerCase();
    return (
      trigger.timing === 'before' &&
      trigger.events.includes('INSERT') &&
      (body?.includes(column.name.toLowerCase()) ?? true)
    );
  });
}

/** PostgREST's ON CONFLICT has no WHERE, so a partial index does not serve. With no target it uses the primary key. */
function checkConflictTarget(check: RequestCheck, table: Table): void {
  const { onConflict } = check.request.upsert ?? {};
  const wanted = onConflict?.text.split(',').map((name) => name.trim().replaceAll('"', ''));
  for (const name of wanted ?? []) if (onConflict) checkColumn(check, table, name, 'insert', onConflict.at);
  if (wanted?.some((name) => !table.columns.some((column) => column.name === name))) return;
  const keys = [
    ...table.constraints.filter(
      ({ type, definition }) =>
        (type === 'primary_key' || (type === 'unique' && wanted)) && !/\bDEFERRABLE\b/.test(definition),
    ),
    ...table.indexes.filter(({ unique, predicate }) => unique && !predicate && wanted),
  ];
  if (keys.some(({ columns }) => !wanted || columns.toSorted().join() === wanted.toSorted().join())) return;
  const what = wanted
    ? `upserts on (${wanted.join(', ')}), and no unique key of ${table.id} has just those columns`
    : `upserts into ${table.id}, which has no primary key, so it only ever inserts`;
  check.report(
    { code: 'CLIENT_UPSERT_WITHOUT_KEY', objectId: table.id, what, fix: 'Keep the key, or change onConflict first.' },
    onConflict?.at,
  );
}
