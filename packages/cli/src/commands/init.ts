import { type Block, CONFIG_FILE, defineTool } from '@sbtools/sdk';
import * as z from 'zod';

export const initTool = defineTool({
  id: 'init',
  summary: `Write ${CONFIG_FILE} from what sbt detects`,
  examples: ['sbt init', 'sbt init --migrations packages/db/migrations'],
  layer: 'project',
  audience: 'backend-dev',
  input: z.object({}),
  terminalOnly: true,
  run: async (_input, ctx) => (await import('../write-config.js')).writeConfig(ctx),
  present({ config, added }): Block[] {
    const text =
      added.length > 0
        ? `Wrote ${added.join(', ')} to ${CONFIG_FILE}.`
        : `${CONFIG_FILE} already says all that sbt detects.`;
    return [
      { kind: 'text', tone: 'good', text },
      {
        kind: 'fields',
        fields: [
          ['Migrations', `${config.migrations} (${config.layout})`],
          ['Profile', `${config.profile}`],
        ],
      },
      {
        kind: 'next',
        steps: [
          ['sbt studio-release-check', 'Judge the migrations'],
          ['sbt hook install', 'Judge them before every push'],
        ],
      },
    ];
  },
});
