import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';
import { artifactTable, recoverCommand, withSession } from './declaration.js';

const SECONDS: Record<string, number> = { s: 1, h: 3600, d: 86_400, w: 604_800 };

const millisecondsOf = (age: string): number =>
  Number.parseInt(age, 10) * (SECONDS[age.slice(-1)] ?? Number.NaN) * 1000;

export const pruneTool = defineTool({
  ...recoverCommand('prune'),
  summary: 'Delete all kept data above an age',
  examples: ['sbt recover prune --older-than 30d --dry-run', 'sbt recover prune --older-than 30d --yes'],
  input: z.object({
    // No `m`: minutes taken for months would delete everything.
    olderThan: z
      .string()
      .regex(/^\d+[shdw]$/, 'expected a number and s, h, d or w, such as 30d')
      .describe('An age, such as 12h, 30d or 8w'),
    dryRun: z.boolean().default(false).describe('Only list what would go'),
  }),
  run: ({ olderThan, dryRun }, ctx) =>
    withSession(ctx, async ({ adapter, recovery, confirm, purge }) => {
      const artifacts = await recovery.artifactsOlderThan(adapter, millisecondsOf(olderThan));
      const names = artifacts.map(({ name }) => name);
      if (dryRun || names.length === 0) return { artifacts, purged: [] };
      await confirm(`Delete ${names.join(', ')} from ${adapter.label} for good?`);
      await purge(names);
      return { artifacts, purged: names };
    }),
  present: ({ artifacts }, { dryRun }): Block[] => [
    artifactTable(artifacts),
    { kind: 'text', text: `${dryRun ? 'Would purge' : 'Purged'} ${plural(artifacts.length, 'artifact')}.` },
  ],
});
