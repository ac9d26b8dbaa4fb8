import { hashContent } from '@sbtools/sdk';
import { unsupportedOp } from './build.js';
import type { MigrationOp, UndoStep } from './operation.js';

/** Shares a plan's reversal out among its operations: each part goes to the first one about the same object. */
export function withUndo(ops: readonly MigrationOp[], reversal: readonly MigrationOp[]): MigrationOp[] {
  const plan = hashContent(ops.map((op) => op.sql).join(';')).slice(-12);
  const result = ops.map((op) => ({ ...op, undo: [] as UndoStep[] }));
  const first = new Map<string | undefined, (typeof result)[number]>();
  for (const op of result.toReversed()) first.set(op.objectId, op).set(op.table ?? op.objectId, op);
  for (const [position, { undo: _nested, ...op }] of reversal.entries()) {
    const holder = first.get(op.objectId) ?? first.get(op.makesWayFor) ?? first.get(op.table) ?? result[0];
    holder?.undo.push({ plan, position, op });
  }
  return result;
}

/**
 * The operations that restore the schema. They do not restore data: an operation that loses some says so in
 * `irreversible`. One that has no reversal at all becomes an `unsupported` operation, which fails before anything runs.
 */
export function reverseOps(ops: readonly MigrationOp[]): MigrationOp[] {
  const refusals: MigrationOp[] = [];
  const plans = new Map<string, UndoStep[]>();
  for (const op of ops.toReversed()) {
    if (!op.undo && op.kind !== 'backfill') {
      refusals.push(unsupportedOp(op.objectId, `cannot be reversed: ${op.irreversible ?? 'it carries no reversal'}`));
    }
    for (const step of op.undo ?? []) {
      const steps = plans.get(step.plan) ?? [];
      steps.push(step);
      plans.set(step.plan, steps);
    }
  }
  const ordered = [...plans.values()].flatMap((steps) => steps.sort((left, right) => left.position - right.position));
  return withUndo([...refusals, ...ordered.map((step) => step.op)], ops);
}
