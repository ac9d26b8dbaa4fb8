import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { sqlParseTool } from './sql-parse.js';

export const sqlParsePlugin: SbtPlugin = {
  name: '@sbtools/plugin-sql-parse',
  version: SBT_VERSION,
  artifactCapabilities: { produces: ['studio.sql.ast'] },
  tools: [sqlParseTool],
};
