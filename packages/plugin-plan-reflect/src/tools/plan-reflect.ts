import { defineTool, type PlanReflectData } from '@sbtools/sdk';
import * as z from 'zod';
import { planInput } from './shared-inputs.js';

const input = planInput.extend({
  format: z.enum(['json', 'markdown']).optional().describe('Print the plan in this form, or write it so with --out.'),
  out: z.string().min(1).optional().describe('Write the plan to this file: Markdown if it ends in .md, else JSON.'),
});
export type ReflectInput = z.infer<typeof input>;

export const planReflectTool = defineTool<ReflectInput, PlanReflectData>({
  id: 'plan-reflect',
  summary: 'Explain the plan table by table, for review and approval',
  examples: [
    'sbt plan-reflect --env production --out plan-reflect-artifact.json',
    'sbt plan-reflect --format markdown',
  ],
  layer: 'plan',
  audience: 'mixed',
  input,
  terminalOnlyInputs: ['shadowUrl', 'out'],
  reads: ['studio.intent.graph'],
  produces: ['plan.reflect'],
  run: async (options, ctx) => (await import('../reflect/plan-reflect.js')).planReflect(options, ctx),
  failed: ({ reviewHints }) => reviewHints.some(({ kind }) => kind === 'unsupported'),
  present: async (plan, options) => (await import('../reflect/present.js')).presentReflection(plan, options),
});
