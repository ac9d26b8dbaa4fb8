import { defineTool } from '@sbtools/sdk';
import { auditInput } from '../inputs.js';

export const auditTool = defineTool({
  id: 'migration-audit',

  summary: 'Compare the files with the ledger, and the database with its migrations',
  layer: 'apply',
  audience: 'mixed',
  input: auditInput,
  terminalOnlyInputs: ['shadowUrl'],
  produces: ['migration.analysis'],
  run: async (input, ctx) => (await import('../work/audit.js')).audit(input, ctx),
  failed: ({ summary }) => summary.modified + summary.missing + summary.drift > 0,
  present: async (output) => (await import('../present/status.js')).presentAudit(output),
});
