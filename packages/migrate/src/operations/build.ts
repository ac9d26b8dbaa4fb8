import { dollarQuote, objectId, qualifiedName, quoteIdent, quoteLiteral } from '@sbtools/schema';
import { hashContent } from '@sbtools/sdk';
import type { MigrationOp } from './operation.js';

/** Hand-written SQL as a part of a plan. Without `undo` it cannot be reversed. */
export function sqlOp(sql: string, { undo }: { undo?: string } = {}): MigrationOp {
  const op: MigrationOp = { kind: 'sql', objectId: 'sql', sql: sql.trim().replace(/;$/, '') };
  if (undo === undefined) return { ...op, irreversible: 'no SQL was given to undo it' };
  return { ...op, undo: [{ plan: hashContent(sql), position: 0, op: sqlOp(undo) }] };
}

export interface Backfill {
  schema: string;
  table: string;
  column: string;
  /** SQL for the new value. It may use the row's columns. */
  value: string;
  /** SQL that picks the rows. By default, those where the column is null. */
  where?: string;
  batchSize?: number;
}

/** An UPDATE that `applyMigrations` runs in batches and can resume. */
export function backfillOp({ schema, table, column, value, where, batchSize }: Backfill): MigrationOp {
  const [target, name] = [qualifiedName({ schema, name: table }), quoteIdent(column)];
  return {
    kind: 'backfill',
    objectId: `${objectId(schema, table)}.${column}`,
    table: objectId(schema, table),
    sql: `UPDATE ${target} SET ${name} = ${value} WHERE ${where ?? `${name} IS NULL`}`,
    irreversible: 'the values that it overwrites are not kept',
    ...(batchSize !== undefined && { batchSize }),
  };
}

/** Whatever runs it fails, so that the difference cannot be passed over. */
export function unsupportedOp(id: string, reason: string): MigrationOp {
  const note = `${id}: ${reason}`;
  const raise = `BEGIN RAISE EXCEPTION USING MESSAGE = ${quoteLiteral(note)}; END`;
  return { kind: 'unsupported', objectId: id, sql: `DO ${dollarQuote(raise)}`, note };
}
