import type { Rule } from '../../define-rule.js';
import { concurrentIndexOn14 } from './concurrent-index-on-14.js';
import { detachNotConcurrent } from './detach-not-concurrent.js';
import { indexRemovalBlocks } from './index-removal-blocks.js';
import { lockTimeoutIneffective } from './lock-timeout-ineffective.js';
import { lockTimeoutMissing } from './lock-timeout-missing.js';
import { manyTablesLocked } from './many-tables-locked.js';
import { statementTimeoutMissing } from './statement-timeout-missing.js';
import { triggerLocksTable } from './trigger-locks-table.js';
import { updateWithoutWhere } from './update-without-where.js';
import { workAfterLock } from './work-after-lock.js';

export const WAITS: Rule[] = [
  concurrentIndexOn14,
  detachNotConcurrent,
  indexRemovalBlocks,
  lockTimeoutIneffective,
  lockTimeoutMissing,
  manyTablesLocked,
  statementTimeoutMissing,
  triggerLocksTable,
  updateWithoutWhere,
  workAfterLock,
];
