import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';
import { nameSchema, recoverCommand, sourceOf, withSession } from './declaration.js';

export const purgeTool = defineTool({
  ...recoverCommand('purge'),
  summary: 'Delete kept data for good',
  examples: ['sbt recover purge orders_total_softdrop --yes'],
  input: z.object({ name: nameSchema }),
  positionals: ['name'],
  run: ({ name }, ctx) =>
    withSession(ctx, async ({ adapter, recovery, confirm, purge }) => {
      const artifact = await recovery.getArtifact(adapter, name);
      await confirm(
        `Delete the ${plural(artifact.rowCount, 'kept row')} of ${sourceOf(artifact)} from ${adapter.label} for good?`,
      );
      await purge([name]);
      return { purged: [name] };
    }),
  present: ({ purged }): Block[] => [{ kind: 'text', text: `Purged ${purged.join(', ')}.` }],
});
