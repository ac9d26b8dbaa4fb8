import type { RecoveryArtifact } from '@sbtools/migrate/recovery';
import { type Block, defineTool } from '@sbtools/sdk';
import * as z from 'zod';
import { artifactTable, recoverCommand, withSession } from './declaration.js';

export const listTool = defineTool({
  ...recoverCommand('list'),
  summary: 'List the data that was kept when migrations dropped it',
  examples: ['sbt recover list --env production'],
  input: z.object({}),
  async run(_input, ctx): Promise<{ artifacts: RecoveryArtifact[] }> {
    if ((await import('./session.js')).hasNoDatabase(ctx)) return { artifacts: [] };
    return { artifacts: await withSession(ctx, ({ adapter, recovery }) => recovery.listArtifacts(adapter)) };
  },
  present: ({ artifacts }): Block[] =>
    artifacts.length > 0
      ? [artifactTable(artifacts)]
      : [
          {
            kind: 'text',
            text: 'Nothing is kept. sbt migrate apply keeps what a migration drops, empties or narrows.',
          },
        ],
});
