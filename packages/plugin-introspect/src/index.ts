import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { introspectTool } from './introspect-tool.js';

export const introspectPlugin: SbtPlugin = {
  name: '@sbtools/plugin-introspect',
  version: SBT_VERSION,
  artifactCapabilities: { produces: ['studio.schema.snapshot'] },
  tools: [introspectTool],
};
