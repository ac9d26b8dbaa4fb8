import type { Tool } from '@sbtools/sdk';
import { applyTool } from './tools/apply.js';
import { auditTool } from './tools/audit.js';
import { historyTool } from './tools/history.js';
import { planTool } from './tools/plan.js';
import { repairTool } from './tools/repair.js';
import { rollbackTool } from './tools/rollback.js';
import { statusTool } from './tools/status.js';
import { verifyTool } from './tools/verify.js';

export const migrateTools: Tool[] = [
  planTool,
  verifyTool,
  applyTool,
  statusTool,
  historyTool,
  repairTool,
  auditTool,
  rollbackTool,
];
