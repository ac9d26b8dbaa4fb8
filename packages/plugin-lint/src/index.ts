import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { accessTool } from './tools/access.js';
import { clientsTool } from './tools/clients.js';
import { endpointMapTool } from './tools/endpoint-map.js';
import { lintTool } from './tools/lint.js';
import { rlsCheckTool } from './tools/rls-check.js';
import { rpcLintTool } from './tools/rpc-lint.js';

export const lintPlugin: SbtPlugin = {
  name: '@sbtools/plugin-lint',
  version: SBT_VERSION,
  artifactCapabilities: {
    consumes: ['studio.sql.ast', 'studio.schema.snapshot'],
    produces: [
      'studio.rls.report',
      'studio.rls.plan',
      'studio.rpc.plan',
      'studio.migration.lint',
      'studio.access.matrix',
      'studio.access.proof',
      'studio.intent.graph',
    ],
  },
  tools: [accessTool, rlsCheckTool, rpcLintTool, lintTool, endpointMapTool, clientsTool],
};
export { accessTool } from './tools/access.js';
export { endpointMapTool } from './tools/endpoint-map.js';
