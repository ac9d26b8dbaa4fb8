import { defineTool } from '@sbtools/sdk';
import { historyInput } from '../inputs.js';

export const historyTool = defineTool({
  id: 'migrate-history',
  command: 'migrate history',
  summary: 'Show what has been applied, or the steps of one migration',
  layer: 'apply',
  audience: 'mixed',
  examples: ['sbt migrate history --limit 10', 'sbt migrate history 20260301120000'],
  input: historyInput,
  positionals: ['id'],
  run: async (input, ctx) => (await import('../work/history.js')).history(input, ctx),
  present: async (output) => (await import('../present/history.js')).presentHistory(output),
});
