import { guardScope, type LoadedSchema, limitToScope, type PlanScope } from '@sbtools/migrate/desired';
import { byId, type DiffOptions, differInLineEndingsOnly, planChanges, type Rename } from '@sbtools/migrate/diff';
import type { MigrationOp } from '@sbtools/migrate/operations';
import { comparable } from '@sbtools/postgres';
import type { SchemaGraph } from '@sbtools/schema';
import type { ReviewHint } from '@sbtools/sdk';
import { parseRenames } from './rename-flags.js';
import { findRenameHints, type TableHint } from './rename-hints.js';
import { notSchemaReviews, renameReviews, standInReviews } from './review-hints.js';

export interface Comparison {
  current: SchemaGraph;
  /** Limited to the scope. */
  desired: SchemaGraph;
  ops: MigrationOp[];
  /** The ids of the objects that are out of scope. */
  locked: ReadonlySet<string>;
  renames: Rename[];
  renameHints: TableHint[];
  reviewHints: ReviewHint[];
}

/** A checkout's line endings would otherwise change a function in every plan, in one direction or the other. */
function withPresentLineEndings(
  current: SchemaGraph,
  desired: SchemaGraph,
): { graph: SchemaGraph; hints: ReviewHint[] } {
  const present = byId(current.functions);
  const hints: ReviewHint[] = [];
  const functions = desired.functions.map((routine) => {
    const old = present.get(routine.id);
    if (!old || !differInLineEndingsOnly(old, routine)) return routine;
    hints.push({
      kind: 'line-endings',
      objectId: routine.id,
      message: 'It differs only in its line endings, and is left as it is.',
    });
    return { ...routine, body: old.body, definition: old.definition };
  });
  return { graph: { ...desired, functions }, hints };
}

export interface CompareOptions extends Omit<DiffOptions, 'renames'> {
  scope: PlanScope;
  /** The values of `--rename`. */
  rename: readonly string[];
}

/** The plan within a project's scope, with all that a reviewer should be told about it. */
export function compare(
  present: SchemaGraph,
  wanted: LoadedSchema,
  { scope, rename, ...options }: CompareOptions,
): Comparison {
  const [current, whole] = comparable(present, wanted.graph, options.profile);
  const scoped = limitToScope(current, whole, scope);
  const { graph: desired, hints: lineEndings } = withPresentLineEndings(current, scoped.graph);
  const renames = parseRenames(rename, current, desired);
  const ops = guardScope(planChanges(current, desired, { ...options, renames }), scoped.locked);
  const renameHints = findRenameHints(current, desired, renames);
  const reviewHints: ReviewHint[] = [
    ...ops
      .filter(({ kind }) => kind === 'unsupported')
      .map(
        ({ objectId, note = '' }): ReviewHint => ({
          kind: 'unsupported',
          objectId,
          message: `Not planned: ${note.slice(objectId.length + 2)}.`,
        }),
      ),
    ...renameReviews(renameHints),
    ...scoped.untouched.map(
      (objectId): ReviewHint => ({
        kind: 'out-of-scope',
        objectId,
        message: 'It differs, and is left alone because it is excluded or no migration made it.',
      }),
    ),
    ...lineEndings,
    ...notSchemaReviews(current, desired, ops),
    ...standInReviews(wanted.standIns),
  ];
  return { current, desired, ops, locked: scoped.locked, renames, renameHints, reviewHints };
}
