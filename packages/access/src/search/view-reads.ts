import type { View } from '@sbtools/schema';
import type { Evaluator } from '../evaluate/evaluator.js';
import { Effects, type GuardedRow, topFrame } from '../evaluate/frame.js';
import { viewRows } from '../evaluate/sources.js';
import { mergeReads, NO_READS, type Read, readsIn, recordOf, tupleOf } from '../evaluate/value.js';
import { TRUE, unless } from '../logic/formula.js';

export function rowsThrough(view: View, evaluator: Evaluator): GuardedRow[] {
  const effects = new Effects();
  return viewRows(view, topFrame(evaluator, effects), TRUE).map(({ when, row }) => ({
    row,
    when: unless(when, effects.raised),
  }));
}

/** What the caller reads past row-level security by selecting from a view. */
export function viewReads(view: View, evaluator: Evaluator): readonly Read[] {
  const held = evaluator.privileges.onRelation(view, 'select');
  return (held ? rowsThrough(view, evaluator) : []).reduce((reads, { when, row }) => {
    const granted = held?.columns
      ? tupleOf(
          held.columns,
          held.columns.map((column) => row.get(column)),
        )
      : row;
    return mergeReads(reads, readsIn(recordOf(granted)), when);
  }, NO_READS);
}
