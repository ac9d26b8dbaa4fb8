import { resolve } from 'node:path';
import { defineTool, graphOfAst, projectPath, readTextIfPresent, SbtError, writeFileAtomic } from '@sbtools/sdk';
import * as z from 'zod';

export const typesTool = defineTool({
  id: 'studio-types',
  summary: 'Write the TypeScript types of your tables, for sbtools/query',
  examples: ['sbt studio-types --out src/tables.ts'],
  layer: 'generate',
  audience: 'backend-dev',
  input: z.object({ out: z.string().optional().describe('The file to write. Printed when absent') }),
  terminalOnlyInputs: ['out'],
  consumes: ['studio.sql.ast'],
  async run({ out }, ctx): Promise<{ source: string; path?: string }> {
    const { tableTypes } = await import('../types/table-types.js');
    const source = tableTypes(graphOfAst(await ctx.need('studio.sql.ast')));
    if (out === undefined) return { source };
    const path = resolve(ctx.cwd, out);
    const existing = readTextIfPresent(path);
    if (existing && !existing.includes('`sbt studio-types`') && !ctx.options.yes) {
      throw new SbtError('FILE_EXISTS', `${out} was not written by this command`, {
        hint: 'Choose another --out, or pass --yes to replace it.',
      });
    }
    writeFileAtomic(path, source);
    return { source, path: projectPath(ctx.projectRoot, path) };
  },
  present: ({ source, path }) => [
    path === undefined ? { kind: 'raw', text: source } : { kind: 'text', tone: 'good', text: `Wrote ${path}.` },
  ],
});
