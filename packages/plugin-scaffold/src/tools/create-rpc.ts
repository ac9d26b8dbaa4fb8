import { functionFields, functionPlanner } from './add-function.js';
import { scaffoldTool } from './scaffold-tool.js';

export const createRpcTool = scaffoldTool({
  id: 'studio-create-rpc',
  summary: 'Write the migration for a function that signed-in users can call through the API',
  examples: ['sbt studio-create-rpc --name note_count --returns bigint --body "select count(*) from public.notes"'],
  audience: 'backend-dev',
  input: functionFields,
  terminalOnlyInputs: ['bodyFile'],
  plan: (input, ctx) => functionPlanner({ ...input, schema: 'public' }, ctx, true),
});
