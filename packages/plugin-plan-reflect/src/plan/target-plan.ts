import { desiredSchema, scopeOf } from '@sbtools/migrate/desired';
import { snapshotHash } from '@sbtools/migrate/diff';
import { introspect, withTarget } from '@sbtools/postgres';
import type { SchemaGraph } from '@sbtools/schema';
import type { ToolContext } from '@sbtools/sdk';
import type { PlanInput } from '../tools/shared-inputs.js';
import { type Comparison, compare } from './compare.js';

export interface TargetSchema {
  graph: SchemaGraph;
  label: string;
  database: string | undefined;
}

/** Read afresh, since the stored snapshot may be old and its SQL redacted. */
export const readTarget = (ctx: ToolContext): Promise<TargetSchema> =>
  withTarget(ctx, { readOnly: true }, async (adapter) => ({
    graph: await introspect(adapter, { profile: ctx.settings().profile }),
    label: adapter.label,
    database: adapter.address?.database,
  }));

export interface TargetPlan extends Comparison {
  target: TargetSchema;
  source: 'declared' | 'migrations';
  snapshotHash: string;
}

/** From the project's database to its desired schema. */
export async function planForTarget({ rename, shadowUrl }: PlanInput, ctx: ToolContext): Promise<TargetPlan> {
  const target = await readTarget(ctx);
  ctx.ui.progress('Loading the desired schema');
  const wanted = await desiredSchema(ctx, { like: target.graph, shadowUrl });
  const comparison = compare(target.graph, wanted, { scope: scopeOf(ctx), rename, profile: ctx.settings().profile });
  return { ...comparison, target, source: wanted.source, snapshotHash: snapshotHash(target.graph) };
}
