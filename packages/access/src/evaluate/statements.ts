// INSERT, UPDATE and DELETE in a function's body.

import type { Table } from '@sbtools/schema';
import type { Expr, Select, Source } from '@sbtools/sql/code';
import { and, any, FALSE, type Formula, TRUE, unless } from '../logic/formula.js';
import { keysOf } from '../schema-index.js';
import { conflictOf } from './constraints.js';
import type { Binding, Frame, Match, TableRow, Write } from './frame.js';
import { join } from './joins.js';
import { evaluate, evaluateQuery, test } from './recursion.js';
import { asRead, mayUse, relationOf, tableRows } from './sources.js';
import { type Row, tupleOf, type Value, valuesIn } from './value.js';
import { newRow, writeRow } from './writes.js';

const isDefault = (expr: Expr | undefined): boolean =>
  expr !== undefined && 'op' in expr && expr.construct === 'default';

/** The rows that the statement writes, as RETURNING sees them. */
export function runWrite(select: Select, frame: Frame, when: Formula): Match[] {
  const [source] = select.from as [Source];
  const command = select.write ?? 'update';
  const table = relationOf(source, frame);
  if (!table || 'definition' in table) return join({ ...select, write: undefined }, frame, when);
  if (!mayUse(table, command, frame, when)) return [];
  if (command === 'insert') return runInsert(select, table, frame, when);
  const targets = new Map(tableRows(table, command, frame).map((each) => [asRead(each, frame), each]));
  const rows = [...targets].map(([row, each]) => ({ when: each.when, row }));
  return join(select, frame, when, rows).flatMap((match) => {
    const before = targets.get(match.bindings[0]?.row as Row) as TableRow;
    return change(table, select.sets, before, match, frame, when);
  });
}

/** What `balance = balance + amount` adds, or takes. */
function adjustmentIn(column: string, expr: Expr): { sign: '+' | '-'; amount: Expr } | undefined {
  if ('op' in expr && expr.construct === 'greatest')
    return expr.args.map((each) => adjustmentIn(column, each)).find(Boolean);
  if (!('op' in expr) || (expr.op !== '+' && expr.op !== '-')) return undefined;
  const [left, amount] = expr.args;
  const base = left && 'op' in left && left.op === 'coalesce' ? left.args[0] : left;
  return base && amount && 'path' in base && base.path.at(-1) === column ? { sign: expr.op, amount } : undefined;
}

/** An update, or with no `sets` a delete. The first of the match's bindings is the row. */
function change(
  table: Table,
  sets: Select['sets'],
  before: TableRow,
  match: Match,
  outer: Frame,
  when: Formula,
): Match[] {
  const frame = { ...outer, scope: { ...outer.scope, bindings: match.bindings } };
  const reached = and(when, match.when);
  const given = new Map<string, Value>();
  const columns = new Map<string, '=' | '+' | '-'>();
  const amounts: Value[] = [];
  for (const [column, expr] of sets ?? []) {
    const adjustment = adjustmentIn(column, expr);
    given.set(column, evaluate(expr, frame, reached));
    columns.set(column, adjustment?.sign ?? '=');
    if (adjustment) amounts.push(evaluate(adjustment.amount, frame, reached));
  }
  const { row } = before;
  const proposed = sets && {
    columns: row.columns,
    isOpen: row.isOpen,
    table,
    get: (column: string) => given.get(column) ?? row.get(column),
  };
  const command: Write['command'] = sets ? 'update' : 'delete';
  const written = writeRow({ table, command, before, proposed, columns, amounts }, frame, reached);
  const [target, ...others] = match.bindings as [Binding];
  const returned = asRead({ row: written.row ?? row, party: before.party }, frame);
  return [{ when: and(match.when, written.isMade), bindings: [{ ...target, row: returned }, ...others] }];
}

function runInsert(select: Select, table: Table, frame: Frame, when: Formula): Match[] {
  const { alias } = select.from[0] as Source;
  const names = select.columns ?? table.columns.map(({ name }) => name);
  const written = select.rows && 'outputs' in select.rows ? select.rows.outputs : [];
  const rows = select.rows ? evaluateQuery(select.rows, frame, when) : [{ when: TRUE, row: tupleOf([], []) }];
  return rows.flatMap(({ when: isGiven, row }) => {
    const given = new Map<string, Value>();
    for (const [at, value] of valuesIn(row).entries())
      if (!isDefault(written[at]?.[1])) given.set(names[at] ?? '', value);
    const proposed = newRow(table, (column) => given.get(column), frame);
    const { conflict } = select;
    const keys = conflict?.columns ? [conflict.columns] : keysOf(table);
    const conflicts = (conflict ? frame.evaluator.rowsOf(table, frame.effects.visibleWrites) : []).map((existing) => ({
      existing,
      when: and(
        isGiven,
        any(keys.map((key) => conflictOf(key, proposed, existing, frame, conflict?.sets !== undefined))),
      ),
    }));
    const updated = conflicts.flatMap(({ existing, when: conflicts }) => {
      if (!conflict?.sets || and(when, conflicts) === FALSE) return [];
      const bindings = [
        { alias, row: asRead(existing, frame) },
        { alias: 'excluded', row: proposed },
      ];
      const inner = { ...frame, scope: { ...frame.scope, bindings } };
      const isAllowed = frame.evaluator.admits(table, 'update', 'using', existing.row, { user: frame.user });
      frame.effects.raise(unless(and(when, conflicts), isAllowed), 'insufficient_privilege');
      const passes = (conflict.where ?? []).reduce(
        (each, condition) => and(each, test(condition, inner, and(when, each)).yes),
        conflicts,
      );
      return passes === FALSE ? [] : change(table, conflict.sets, existing, { when: passes, bindings }, frame, when);
    });
    const isNew = unless(isGiven, any(conflicts.map((each) => each.when)));
    const columns = new Map([...given.keys()].map((column) => [column, '=' as const]));
    const added = writeRow({ table, command: 'insert', proposed, columns }, frame, and(when, isNew));
    return [...updated, { when: and(isNew, added.isMade), bindings: [{ alias, row: added.row ?? proposed }] }];
  });
}
