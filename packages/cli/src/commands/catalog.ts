import {
  AUDIENCES,
  type Audience,
  type Block,
  CONTROL_MODES,
  type ControlMode,
  defineTool,
  inputFields,
} from '@sbtools/sdk';
import * as z from 'zod';
import { commandOf } from '../find-command.js';
import { WORKFLOWS } from '../workflows/definitions.js';

export const catalogTool = defineTool({
  id: 'studio-catalog',
  summary: 'List the tools and workflows, with those of plugins',
  examples: ['sbt studio-catalog --audience business', 'sbt studio-catalog --type workflows --json'],
  layer: 'understand',
  audience: 'mixed',
  input: z.object({
    audience: z.enum(AUDIENCES).optional().describe('Who it is for; what is for a mixed audience suits the other two'),
    mode: z.enum(CONTROL_MODES).optional().describe('How much sbt controls the schema'),
    type: z.enum(['tools', 'workflows', 'all']).default('all').describe('What to list'),
  }),
  async run({ audience, mode, type }, { registry }) {
    const suits = (entry: { audience: Audience; modes: readonly ControlMode[] }): boolean =>
      (audience === undefined || entry.audience === audience || entry.audience === 'mixed') &&
      (mode === undefined || entry.modes.includes(mode));
    const tools = registry.tools.map((tool) => ({
      id: tool.id,
      command: commandOf(tool),
      summary: tool.summary,
      plugin: registry.pluginOf(tool).name,
      layer: tool.layer,
      audience: tool.audience,
      modes: tool.modes ?? CONTROL_MODES,
      consumes: [...(tool.consumes ?? []), ...(tool.reads ?? [])],
      produces: [...(tool.produces ?? []), ...(tool.updates ?? [])],
      input: inputFields(tool),
    }));
    const workflows = WORKFLOWS.map(({ steps, modes, ...workflow }) => ({
      ...workflow,
      modes: modes ?? CONTROL_MODES,
      steps: steps.map((step) => step.tool),
    }));
    return {
      tools: type === 'workflows' ? [] : tools.filter(suits),
      workflows: type === 'tools' ? [] : workflows.filter(suits),
    };
  },
  present({ tools, workflows }): Block[] {
    if (tools.length + workflows.length === 0) return [{ kind: 'text', text: 'Nothing matches those filters.' }];
    return [
      {
        kind: 'table',
        columns: ['Tool', 'Layer', 'Audience', 'Job'],
        rows: tools.map((tool) => [tool.command, tool.layer, tool.audience, tool.summary]),
      },
      {
        kind: 'table',
        columns: ['Workflow', 'Audience', 'Steps'],
        rows: workflows.map((flow) => [flow.id, flow.audience, flow.steps.join(' → ')]),
      },
    ];
  },
});
