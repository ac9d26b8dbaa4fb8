import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { lintTool } from './statements/tools/lint.js';
import { lintDraftTool } from './statements/tools/lint-draft.js';

export const lintPlugin: SbtPlugin = {
  name: '@sbtools/plugin-lint',
  version: SBT_VERSION,
  artifactCapabilities: { consumes: ['studio.sql.ast'], produces: ['studio.migration.lint'] },
  tools: [lintTool, lintDraftTool],
};
