import { qualifiedName, quoteIdent } from '@sbtools/schema';
import type { ProofCell } from '@sbtools/sdk';
import { insertOf, literal, matching, type Row } from './row.js';

/** One way for a caller to reach Bob's row. It succeeds if `statement` returns or changes a row. */
export interface Probe {
  /** Run with full rights and triggers off. */
  before?: string;
  statement: string;
  /** Run with full rights. It must find a row too. */
  check?: string;
  note?: string;
}

/** The columns that a role holds each privilege on. */
export type Granted = Record<ProofCell['command'], string[]>;

export interface Target {
  row: Row;
  /** Alice's row of the same table. */
  own?: Row;
  granted: Granted;
  /** The columns that an UPDATE may assign to. */
  writable: readonly string[];
}

const UNFILTERED = 'the caller cannot select the row, but a statement without a filter reaches it';

/**
 * A WHERE clause brings in the SELECT policies, which a statement without one escapes. A cursor stands for that
 * statement, and keeps other rows from getting in its way.
 */
function bothWays({ row }: Target, change: string, note?: string): Probe[] {
  const where = matching(row, row.key);
  const before = `declare bobs_row cursor for select from ${qualifiedName(row.table)} where ${where} for update; move bobs_row`;
  return [
    { statement: `${change} where ${where}`, note },
    { before, statement: `${change} where current of bobs_row`, note: note ?? UNFILTERED },
  ];
}

function selects({ row, granted }: Target): Probe[] {
  const hasKey = row.key.every((column) => granted.select.includes(column));
  const fixed = granted.select.filter((column) => row.given?.has(column) ?? true);
  const columns = granted.select.length === row.stored.size || hasKey ? row.key : fixed;
  const list = granted.select.length >= row.stored.size ? '*' : granted.select.map(quoteIdent).join(', ');
  return [{ statement: `select ${list} from ${qualifiedName(row.table)} where ${matching(row, columns)}` }];
}

/** A trigger or a default may put the caller's own id in, so the new row must turn out to be Bob's. */
function inserts({ row, granted }: Target): Probe[] {
  const table = qualifiedName(row.table);
  const values = row.given ?? new Map([...row.stored].map(([column, text]) => [column, literal(text)]));
  const given = new Map([...values].filter(([column]) => granted.insert.includes(column)));
  return [
    {
      before: `delete from ${table} where ${matching(row, row.key)}`,
      statement: insertOf({ ...row, given }),
      check: `select from ${table} where ${matching(row, row.ownerColumns)}`,
    },
  ];
}

function updates(target: Target): Probe[] {
  const { row, own, granted, writable } = target;
  const allowed = granted.update.filter((column) => writable.includes(column));
  const set = (columns: readonly string[], source: Row): string =>
    `update ${qualifiedName(row.table)} set ${columns.map((column) => `${quoteIdent(column)} = ${literal(source.stored.get(column))}`).join(', ')}`;
  const isPlain = (column: string): boolean => !row.key.includes(column) && !row.ownerColumns.includes(column);
  const column = allowed.find(isPlain) ?? allowed[0];
  const owners = row.ownerColumns.filter((name) => allowed.includes(name));
  if (column === undefined) return [];
  const inPlace = bothWays(target, set([column], row));
  if (!own || owners.length === 0) return inPlace;
  // WITH CHECK may only ask that the row be the caller's afterwards. Her own row makes room, in case the owner is a key.
  const makeRoom = `delete from ${qualifiedName(row.table)} where ${matching(own, own.key)}`;
  const takeovers = bothWays(target, set(owners, own), 'the caller can make the row her own');
  const withRoom = takeovers.map((probe) => ({
    ...probe,
    before: [makeRoom, probe.before].filter(Boolean).join('; '),
  }));
  return [...inPlace, ...(owners.some((name) => row.key.includes(name)) ? withRoom : takeovers)];
}

export const PROBES: Readonly<Record<ProofCell['command'], (target: Target) => Probe[]>> = {
  select: selects,
  insert: inserts,
  update: updates,
  delete: (target) => bothWays(target, `delete from ${qualifiedName(target.row.table)}`),
};
