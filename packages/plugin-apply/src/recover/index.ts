import type { Tool } from '@sbtools/sdk';
import { exportTool } from './export.js';
import { inspectTool } from './inspect.js';
import { listTool } from './list.js';
import { pruneTool } from './prune.js';
import { purgeTool } from './purge.js';
import { restoreTool } from './restore.js';
import { rowsTool } from './rows.js';

export const recoverTools: Tool[] = [listTool, inspectTool, rowsTool, exportTool, restoreTool, purgeTool, pruneTool];
