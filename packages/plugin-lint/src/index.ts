import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { accessTool } from './access/tools/access.js';
import { endpointMapTool } from './access/tools/endpoint-map.js';
import { rlsCheckTool } from './access/tools/rls-check.js';
import { rpcLintTool } from './access/tools/rpc-lint.js';
import { lintTool } from './statements/tools/lint.js';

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
  tools: [accessTool, rlsCheckTool, rpcLintTool, lintTool, endpointMapTool],
};
