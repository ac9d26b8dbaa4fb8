import { resolve } from 'node:path';
import { readTextIfPresent, SbtError, type ToolContext } from '@sbtools/sdk';
import * as z from 'zod';
import type { Plan, Scaffolding } from '../scaffolding.js';
import { dryRun, list, scaffoldTool, schema } from './scaffold-tool.js';

export const functionFields = z.object({
  name: z.string().describe('The name of the function'),
  args: z.string().default('').describe('Its arguments: "amount integer, note text default null"'),
  returns: z.string().describe('A type, setof a type, or table(…)'),
  language: z.enum(['sql', 'plpgsql']).default('sql').describe('The language of the body'),
  bodyFile: z.string().optional().describe('A file that holds the body'),
  body: z.string().optional().describe('The body, in place of --body-file'),
  security: z.enum(['invoker', 'definer']).default('invoker').describe('Whose rights it runs with'),
  volatility: z.enum(['volatile', 'stable', 'immutable']).default('volatile').describe('stable if it only reads'),
  roles: list.optional().describe('Who may call it, with commas'),
  dryRun,
});

const inputSchema = functionFields.extend({ schema });
export type FunctionInput = z.infer<typeof inputSchema>;

function bodyOf({ body, bodyFile }: FunctionInput, { cwd }: ToolContext): string {
  if ((body === undefined) === (bodyFile === undefined)) {
    throw new SbtError('USAGE', 'Give either --body-file or --body', {
      hint: 'The body is what stands between the dollar quotes.',
    });
  }
  const text = body ?? readTextIfPresent(resolve(cwd, bodyFile ?? ''));
  if (text === undefined)
    throw new SbtError('NO_SUCH_FILE', `${bodyFile} does not exist`, { hint: 'Check --body-file.' });
  return text;
}

export async function functionPlanner(
  input: FunctionInput,
  ctx: ToolContext,
  isRpc: boolean,
): Promise<(scaffolding: Scaffolding) => Plan> {
  const body = bodyOf(input, ctx);
  const { planFunction } = await import('../migrations/add-function.js');
  return (scaffolding) => planFunction(scaffolding, input, body, isRpc);
}

export const addFunctionTool = scaffoldTool({
  id: 'studio-add-function',
  summary: 'Write the migration for a function, with a pinned search_path and explicit grants',
  examples: [
    'sbt studio-add-function --schema private --name is_admin --returns boolean --language sql --body-file is_admin.sql',
  ],
  audience: 'backend-dev',
  input: inputSchema,
  terminalOnlyInputs: ['bodyFile'],
  plan: (input, ctx) => functionPlanner(input, ctx, false),
});
