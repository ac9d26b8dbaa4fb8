import type { Policy, Table } from '@sbtools/schema';
import { and, FALSE, type Formula, not, TRUE, unless } from '../logic/formula.js';
import { propagatesNull } from './compare.js';
import { constraintsHold, isDuplicate } from './constraints.js';
import { Effects, type Frame, topFrame, type Write } from './frame.js';
import { evaluate } from './recursion.js';
import { bypassesPolicies } from './sources.js';
import { memberOf } from './structures.js';
import { fireTrigger, triggersFor } from './triggers.js';
import { ifElse, lazyRow, NULL, type Row, recordOf, type Value } from './value.js';

export interface Attempt extends Pick<Write, 'table' | 'command' | 'before' | 'columns' | 'amounts'> {
  /** The row as the statement gives it, before any trigger. */
  proposed?: Row;
  /** When the statement sets this column, if not just when `columns` has it. */
  sets?(column: string): Formula;
  /** Only this permissive policy may pass the new row. */
  only?: Policy;
  /** When a row of the caller's with the same key is no obstacle, because they can delete it first. */
  isReplaceable?(row: Row): Formula;
}

/** A row to insert, with defaults where nothing is given. */
export function newRow(table: Table, given: (column: string) => Value | undefined, { evaluator, invoker }: Frame): Row {
  const shape = { table, columns: table.columns.map(({ name }) => name), isOpen: table.columnsUnknown };
  const row: Row = lazyRow(shape, (name) => {
    const column = table.columns.find((each) => each.name === name);
    const value = column?.generated ? undefined : given(name);
    if (value || column?.identity) return value ?? evaluator.world.freshId;
    const sql = column?.generated ?? column?.default;
    const expr = sql === undefined ? undefined : evaluator.index.reader.expression(sql);
    return expr
      ? evaluate(expr, topFrame(evaluator, new Effects(), invoker, [{ alias: table.name, row }]), TRUE)
      : NULL;
  });
  return row;
}

/** Takes a row through what PostgreSQL does, in its order: BEFORE triggers, policies, constraints, AFTER triggers. */
export function writeRow(attempt: Attempt, frame: Frame, when: Formula): { isMade: Formula; row?: Row } {
  const { table, command, before, columns, amounts, only } = attempt;
  const { evaluator, effects, user, trigger } = frame;
  if (when === FALSE) return { isMade: FALSE };
  let row = attempt.proposed;
  let isMade = TRUE;
  for (const each of triggersFor(attempt, 'before', evaluator)) {
    const { fires, result } = fireTrigger(each, attempt, row, frame, and(when, isMade));
    isMade = unless(isMade, and(fires, propagatesNull(result)));
    const given = row;
    if (given && fires !== FALSE && result.cases.some(({ term }) => term.kind === 'record' && term.row !== given)) {
      const changed = ifElse(unless(fires, propagatesNull(result)), result, recordOf(given));
      row = lazyRow({ ...given, reads: undefined }, (column) => memberOf(changed, column));
    }
  }
  const reached = and(when, isMade);
  if (row) {
    const earlier = effects.visibleWrites;
    effects.raise(
      unless(reached, evaluator.admits(table, command, 'check', row, { user, earlier, only })),
      'insufficient_privilege',
    );
    if (unless(reached, effects.raised) === FALSE) return { isMade, row };
    effects.raise(and(reached, not(constraintsHold(attempt, row, frame))), 'check_violation');
    effects.raise(and(reached, isDuplicate(attempt, row, frame)), 'unique_violation');
  }
  effects.write({
    table,
    command,
    when: reached,
    before,
    after: row,
    columns,
    amounts,
    bypassesPolicies: bypassesPolicies(table, frame),
    trigger,
  });
  for (const each of triggersFor(attempt, 'after', evaluator)) fireTrigger(each, attempt, row, frame, reached);
  return { isMade, row };
}
