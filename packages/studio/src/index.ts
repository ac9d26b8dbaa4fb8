import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { dashboardTool } from './tools/dashboard.js';
import { generateAtlasTool } from './tools/generate-atlas.js';
import { migrationStudioTool } from './tools/migration-studio.js';

export const studioPlugin: SbtPlugin = {
  name: '@sbtools/studio',
  version: SBT_VERSION,
  tools: [migrationStudioTool, dashboardTool, generateAtlasTool],
};
