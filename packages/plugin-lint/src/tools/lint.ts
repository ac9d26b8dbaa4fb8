import { type Block, defineTool, plural } from '@sbtools/sdk';
import * as z from 'zod';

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
  // Comments and data statements matter here, and leave the schema as it was.
  fingerprint: (_input, ctx) => ({ sourceHash: ctx.sources().hash }),
  async run(_input, ctx) {
    const [{ readHistory }, { lintHistory }] = await Promise.all([
      import('@sbtools/runners'),
      import('@sbtools/analyzer'),
    ]);
    ctx.ui.progress('Linting the migrations');
    const history = readHistory(ctx);
    return ctx.publish('studio.migration.lint', {
      fileCount: history.migrations.length,
      findings: await lintHistory(history),
    });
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
