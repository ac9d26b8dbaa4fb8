import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';

export const migrateResetTool = defineTool({
  id: 'migrate-reset',
  command: 'migrate reset',
  summary: 'Rebuild the embedded database from the migrations and the seed; never touches a server',
  examples: ['sbt migrate reset', 'sbt migrate reset --seed-file db/demo.sql'],
  layer: 'apply',
  audience: 'backend-dev',
  input: z.object({
    seed: z.boolean().default(true).describe('Do not run the seed.sql beside the migrations folder'),
    seedFile: z.array(z.string().min(1)).optional().describe('A file to run afterwards, in place of seed.sql'),
  }),
  terminalOnly: true,
  run: async (input, ctx) => (await import('../local-database/reset.js')).reset(input, ctx),
  present: ({ applied, seeds }): Block[] => [
    {
      kind: 'text',
      tone: 'good',
      text: `Rebuilt the embedded database from ${[plural(applied, 'migration'), ...seeds].join(' and ')}.`,
    },
    { kind: 'next', steps: [['sbt sql', 'Run SQL in it']] },
  ],
});
