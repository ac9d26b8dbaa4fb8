import { defineTool } from '@sbtools/sdk';
import { rollbackInput } from '../inputs.js';

export const rollbackTool = defineTool({
  id: 'migrate-rollback',
  command: 'migrate rollback',
  summary: 'Undo the newest migrations and put back what they dropped',
  layer: 'recover',
  audience: 'backend-dev',
  examples: ['sbt migrate rollback --dry-run', 'sbt migrate rollback --steps 2'],
  input: rollbackInput,
  positionals: ['ids'],
  run: async (input, ctx) => (await import('../work/rollback.js')).rollback(input, ctx),
  present: async (output) => (await import('../present/corrections.js')).presentRollback(output),
});
