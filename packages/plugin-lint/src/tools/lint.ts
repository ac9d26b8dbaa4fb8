import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';
import { analysisInputs, analysisOf } from '../analysis.js';

export const lintTool = defineTool({
  id: 'studio-lint',
  aliases: ['studio-migration-lint'],
  summary: 'Find statements that lock, destroy or will fail',
  examples: ['sbt studio-lint'],
  layer: 'validate',
  audience: 'backend-dev',
  input: z.object({}),
  consumes: ['studio.sql.ast'],
  produces: ['studio.migration.lint'],
  pure: true,
  fingerprint: analysisInputs,
  async run(_input, ctx) {
    const { counts, statements } = await analysisOf(ctx);
    return ctx.publish('studio.migration.lint', { fileCount: counts.files, findings: statements });
  },
  present: ({ findings, fileCount }): Block[] => [
    { kind: 'findings', findings },
    {
      kind: 'text',
      tone: 'muted',
      text: `${plural(findings.length, 'finding')} in ${plural(fileCount, 'migration')}. sbt studio-release-check applies waivers and gives the verdict.`,
    },
  ],
});
