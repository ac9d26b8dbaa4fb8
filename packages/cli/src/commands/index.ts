import { SBT_VERSION, type SbtPlugin } from '@sbtools/sdk';
import { adoptTool } from './adopt.js';
import { catalogTool } from './catalog.js';
import { completionTool } from './completion.js';
import { explainTool } from './explain.js';
import { hookInstallTool } from './hook-install.js';
import { hookRunTool } from './hook-run.js';
import { hookUninstallTool } from './hook-uninstall.js';
import { initTool } from './init.js';
import { lspTool } from './lsp.js';
import { migrateResetTool } from './migrate-reset.js';
import { releaseCheckTool } from './release-check.js';
import { sqlTool } from './sql.js';
import { statusTool } from './status.js';
import { workflowResumeTool } from './workflow-resume.js';
import { workflowRunTool } from './workflow-run.js';
import { workflowStatusTool } from './workflow-status.js';

/** The commands that chain other plugins' tools, or look after the project. */
export const cliPlugin: SbtPlugin = {
  name: '@sbtools/cli',
  version: SBT_VERSION,
  tools: [
    adoptTool,
    releaseCheckTool,
    initTool,
    statusTool,
    migrateResetTool,
    sqlTool,
    explainTool,
    hookInstallTool,
    hookUninstallTool,
    hookRunTool,
    completionTool,
    lspTool,
    catalogTool,
    workflowRunTool,
    workflowResumeTool,
    workflowStatusTool,
  ],
};
