import { type Block, defineTool } from '@sbtools/sdk';
import * as z from 'zod';

export const hookInstallTool = defineTool({
  id: 'hook-install',
  command: 'hook install',
  summary: 'Check the commits of every git push before they leave',
  examples: ['sbt hook install'],
  layer: 'project',
  audience: 'backend-dev',
  input: z.object({}),
  terminalOnly: true,
  run: async (_input, ctx) => (await import('../hook/install.js')).installHook(ctx),
  present({ path, kept, husky }): Block[] {
    const blocks: Block[] = [{ kind: 'text', tone: 'good', text: `Installed the pre-push hook in ${path}.` }];
    if (kept) blocks.push({ kind: 'text', text: 'The hook that was there still runs, after sbt.' });
    if (husky) blocks.push({ kind: 'text', text: `It is in ${husky} too, which takes over once husky is activated.` });
    return [
      ...blocks,
      { kind: 'text', text: 'It blocks a push that brings a new error. git push --no-verify skips it.' },
    ];
  },
});
