import { createContext, createRegistry, defineTool, type Project, type ToolContext } from '@sbtools/sdk';
import * as z from 'zod';

export const lspTool = defineTool({
  id: 'lsp',
  summary: 'Serve findings, fixes and completion to an editor',
  examples: ['sbt lsp --stdio'],
  layer: 'project',
  audience: 'backend-dev',
  input: z.object({
    stdio: z.boolean().default(false).describe('Speak on standard input and output, as it always does'),
    clientProcessId: z.number().optional().describe('End when this process does'),
  }),
  terminalOnly: true,
  async run(_input, { options }): Promise<never> {
    const [{ serve }, { loadPlugins }] = await Promise.all([
      import('@sbtools/lsp/server'),
      import('../load-plugins.js'),
    ]);
    const openContext = async (project: Project): Promise<ToolContext> =>
      createContext(project, createRegistry(await loadPlugins(project)));
    // A plugin that logs must not corrupt the protocol.
    console.log = console.error;
    serve(openContext, { cache: options.cache });
    return new Promise<never>(() => {});
  },
});
