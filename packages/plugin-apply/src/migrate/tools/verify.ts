import { defineTool } from '@sbtools/sdk';
import { verifyInput } from '../inputs.js';

export const verifyTool = defineTool({
  id: 'migrate-verify',
  command: 'migrate verify',
  summary: 'Try what is pending on a throwaway copy of the schema',
  layer: 'apply',
  audience: 'backend-dev',
  examples: ['sbt migrate verify', 'sbt migrate verify --shadow-url postgresql://postgres@localhost/postgres'],
  input: verifyInput,
  terminalOnlyInputs: ['shadowUrl'],
  reads: ['studio.intent.graph'],
  run: async (input, ctx) => (await import('../work/verify.js')).verify(input, ctx),
  failed: ({ ok }) => !ok,
  present: async (output) => (await import('../present/verify.js')).presentVerify(output),
});
