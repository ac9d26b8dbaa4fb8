import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { fixTool } from './fix-tool.js';

export const fixPlugin: SbtPlugin = { name: '@sbtools/plugin-fix', version: SBT_VERSION, tools: [fixTool] };
export { fixTool };
