import { defineTool } from '@sbtools/sdk';
import { repairInput } from '../inputs.js';

export const repairTool = defineTool({
  id: 'migrate-repair',
  command: 'migrate repair',
  summary: 'Correct the record of what is applied, without running anything',
  layer: 'apply',
  audience: 'backend-dev',
  examples: ['sbt migrate repair --applied-through 20260301120000', 'sbt migrate repair --accept-edit 20260301120000'],
  input: repairInput,
  run: async (input, ctx) => (await import('../work/repair.js')).repair(input, ctx),
  present: async (output) => (await import('../present/corrections.js')).presentRepair(output),
});
