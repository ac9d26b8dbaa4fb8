import type { View } from '@sbtools/schema';
import { any, not, unless } from '../logic/formula.js';
import { withoutSteps } from '../search/assumptions.js';
import { viewReads } from '../search/view-reads.js';
import type { Stranger } from '../stranger.js';
import { type Goal, readGoals } from './goals.js';
import { whenUnpublished } from './victim-state.js';

/** What selecting from a view gives away. A simple one can also be written through, with its owner's rights. */
export function viewGoals(view: View, { evaluator, world }: Stranger): Goal[] {
  const { index, privileges } = evaluator;
  const reads = viewReads(view, evaluator);
  const published = reads.map((read) => ({ ...read, when: whenUnpublished(read.when, world) }));
  const query =
    view.materialized || view.options?.security_invoker === 'true' ? undefined : index.reader.query(view.definition);
  const [source, second] = query && 'from' in query && !query.reshapes ? query.from : [];
  const table =
    source?.table === undefined || second ? undefined : index.find({ name: source.table, schema: source.schema });
  const writes = (['update', 'delete'] as const).flatMap((command): Goal[] => {
    if (!table || 'definition' in table || !privileges.onRelation(view, command)) return [];
    const passes = any(reads.filter((read) => read.table === table).map(({ when }) => when));
    return [{ table, command, through: view, when: unless(passes, withoutSteps(evaluator.reaches(table, command))) }];
  });
  // Without a CHECK OPTION, nothing tests a row that is added through the view.
  const names = view.columns.map(({ name }) => name);
  const isOwned =
    table &&
    !('definition' in table) &&
    evaluator.isSubjectTo(table, evaluator.role) &&
    [...world.ownership.shapeOf(table).links.values()].some(
      ({ column, kind, isCompared }) => kind !== 'key' && isCompared && names.includes(column),
    );
  const isComplete = table?.columns.every(
    (column) => column.nullable || column.default !== undefined || column.identity || names.includes(column.name),
  );
  if (isOwned && isComplete && privileges.onRelation(view, 'insert') && view.options?.check_option === undefined)
    writes.push({
      table,
      command: 'insert',
      through: view,
      when: not(withoutSteps(evaluator.reaches(table, 'insert'))),
    });
  return [...readGoals(published, view, evaluator), ...writes];
}
