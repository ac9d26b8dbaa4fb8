import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { addColumnTool } from './tools/add-column.js';
import { addConstraintTool } from './tools/add-constraint.js';
import { addFunctionTool } from './tools/add-function.js';
import { addIndexTool } from './tools/add-index.js';
import { addRlsPolicyTool } from './tools/add-rls-policy.js';
import { changeColumnTool } from './tools/change-column.js';
import { createRpcTool } from './tools/create-rpc.js';
import { createTableTool } from './tools/create-table.js';
import { createViewTool } from './tools/create-view.js';
import { greenfieldInitTool } from './tools/greenfield-init.js';
import { migrateNewTool } from './tools/migrate-new.js';
import { typesTool } from './tools/studio-types.js';

export type { ScaffoldResult } from './tools/scaffold-tool.js';

export const scaffoldPlugin: SbtPlugin = {
  name: '@sbtools/plugin-scaffold',
  version: SBT_VERSION,
  artifactCapabilities: { produces: ['studio.intent.graph'], consumes: ['studio.sql.ast'] },
  tools: [
    migrateNewTool,
    greenfieldInitTool,
    createTableTool,
    addColumnTool,
    changeColumnTool,
    addRlsPolicyTool,
    addIndexTool,
    addConstraintTool,
    addFunctionTool,
    createRpcTool,
    createViewTool,
    typesTool,
  ],
};
export { addColumnTool } from './tools/add-column.js';
export { addConstraintTool } from './tools/add-constraint.js';
export { addFunctionTool } from './tools/add-function.js';
export { addIndexTool } from './tools/add-index.js';
export { addRlsPolicyTool } from './tools/add-rls-policy.js';
export { createRpcTool } from './tools/create-rpc.js';
export { createTableTool } from './tools/create-table.js';
export { createViewTool } from './tools/create-view.js';
export { greenfieldInitTool } from './tools/greenfield-init.js';
