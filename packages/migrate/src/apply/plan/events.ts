import { qualifiedName, quoteIdent, quoteLiteral, type Table } from '@sbtools/schema';
import type { Change, ChangeOf } from '@sbtools/sql/changes';
import type { Catalog } from '@sbtools/sql/fold';
import type { StepEvent, TableName } from '../../ledger/lineage.js';

export const tableName = ({ schema, name }: TableName): TableName => ({ schema, name });

export const isPermanent = (table: Table | undefined): table is Table =>
  table !== undefined && table.schema !== 'pg_temp';

function moveEvent(change: ChangeOf<'rename' | 'setSchema'>, catalog: Catalog): StepEvent | undefined {
  const { object, to } = change;
  if (object.type === 'schema') return { kind: 'renameSchema', schema: object.name, to };
  if (object.type === 'column') {
    const table = catalog.table(object.table);
    if (isPermanent(table)) return { kind: 'renameColumn', table: tableName(table), column: object.name, to };
    const type = catalog.type(object.table);
    const back = `rename attribute ${quoteIdent(to)} to ${quoteIdent(object.name)}`;
    return type && { kind: 'renameOther', undoSql: `alter type ${qualifiedName(type)} ${back}` };
  }
  if (object.type !== 'table' && object.type !== 'sequence' && object.type !== 'type' && object.type !== 'domain')
    return undefined;
  const moved = (from: TableName): TableName =>
    change.kind === 'rename' ? { schema: from.schema, name: to } : { schema: to, name: from.name };
  const isType = object.type === 'type' || object.type === 'domain';
  const table = isType ? undefined : catalog.table(object);
  if (isPermanent(table)) return { kind: 'renameTable', table: tableName(table), to: moved(table) };

  // Views, indexes and routines hold nothing, so the difference of the snapshots can make them anew.
  const holder = isType ? catalog.type(object) : catalog.sequence(object);
  if (!holder) return undefined;
  const back =
    change.kind === 'rename' ? `rename to ${quoteIdent(holder.name)}` : `set schema ${quoteIdent(holder.schema)}`;
  return {
    kind: 'renameOther',
    undoSql: `alter ${isType ? 'type' : 'sequence'} ${qualifiedName(moved(holder))} ${back}`,
  };
}

/** Takes the catalog as it is before the change. */
export function renameEvent(change: Change, catalog: Catalog): StepEvent | undefined {
  if (change.kind === 'rename' || change.kind === 'setSchema') return moveEvent(change, catalog);
  const type = change.kind === 'renameEnumLabel' && catalog.type(change.type);
  if (!type) return undefined;
  const back = `rename value ${quoteLiteral(change.to)} to ${quoteLiteral(change.label)}`;
  return { kind: 'renameOther', undoSql: `alter type ${qualifiedName(type)} ${back}` };
}

/** Functions that PostgreSQL or an extension brings, and that are called for their effect. */
const HAS_EFFECT = /^(setval|lo_\w+|dblink\w*|\w*schedule\w*|create_\w+|update_secret|http_\w+|send\w*)$/;

/** Whether a change runs code that can write to any table. */
export function runsUnknownCode(change: Change, catalog: Catalog): boolean {
  if (change.kind === 'opaque') return true;
  if (change.kind !== 'select' && change.kind !== 'data') return false;
  if (change.kind === 'select' && change.isCall) return true;
  const writes = (body: string): boolean =>
    /\b(insert|update|delete|merge|truncate|execute|perform|call|copy)\b/i.test(body);
  return (change.uses.calls ?? []).some((call) =>
    catalog.functions(call).some(({ volatility, body }) => volatility === 'volatile' && writes(body)),
  );
}

/** What a change does outside the schema and outside the rows that it names. */
export function sideEffectOf(change: Change, catalog: Catalog): string | undefined {
  if (runsUnknownCode(change, catalog)) return 'runs code whose effect on the rows is not known';
  const isRole =
    ['createRole', 'alterRole', 'grantRole'].includes(change.kind) ||
    (change.kind === 'drop' && change.object.type === 'role');
  if (isRole) return 'changes roles, which belong to the whole server';
  if (change.kind === 'configure') return `changes the setting ${change.name}`;
  if (change.kind === 'alterSequence' && change.clauses.restart) return `restarts the sequence ${change.sequence.name}`;
  const call = change.kind === 'select' && change.uses.calls?.find(({ name }) => HAS_EFFECT.test(name));
  return call ? `calls ${call.name}()` : undefined;
}
