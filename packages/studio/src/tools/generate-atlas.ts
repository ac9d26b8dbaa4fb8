import { resolve } from 'node:path';
import { type Block, defineTool, projectPath, writeFileAtomic } from '@sbtools/sdk';
import * as z from 'zod';

const ATLAS_FILE = 'backend-atlas-data.json';

export const generateAtlasTool = defineTool({
  id: 'generate-atlas',
  summary: `Gather what each plugin knows about the backend into ${ATLAS_FILE}`,
  examples: ['sbt generate-atlas', `sbt generate-atlas --out docs/${ATLAS_FILE}`],
  layer: 'understand',
  audience: 'mixed',
  input: z.object({ out: z.string().min(1).optional().describe(`The file to write (default: ${ATLAS_FILE})`) }),
  terminalOnly: true,
  async run({ out }, ctx) {
    const atlas = await (await import('../atlas.js')).gatherAtlas(ctx);
    const path = out === undefined ? resolve(ctx.projectRoot, ATLAS_FILE) : resolve(ctx.cwd, out);
    writeFileAtomic(path, `${JSON.stringify(atlas, null, 2)}\n`);
    return { file: projectPath(ctx.projectRoot, path), ...atlas };
  },
  present({ file, categories }): Block[] {
    const rows = Object.entries(categories).map(([category, entries]) => [category, entries.length]);
    const steps: [string, string][] = rows.some(([, count]) => count !== 0)
      ? []
      : [['sbt adopt', 'Build the intent graph, whose entities the atlas lists']];
    return [
      { kind: 'text', tone: 'good', text: `Wrote ${file}.` },
      { kind: 'table', columns: ['Category', 'Entries'], rows },
      { kind: 'next', steps },
    ];
  },
});
