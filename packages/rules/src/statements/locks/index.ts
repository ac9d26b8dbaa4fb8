import type { Rule } from '../../define-rule.js';
import { attachScansPartition } from './attach-scans-partition.js';
import { checkScansTable } from './check-scans-table.js';
import { domainColumnRewrites } from './domain-column-rewrites.js';
import { domainConstraintScans } from './domain-constraint-scans.js';
import { exclusionBuildsIndex } from './exclusion-builds-index.js';
import { foreignKeyScansTable } from './foreign-key-scans-table.js';
import { generatedColumnRewrites } from './generated-column-rewrites.js';
import { indexNotConcurrent } from './index-not-concurrent.js';
import { keyBuildsIndex } from './key-builds-index.js';
import { notNullScansTable } from './not-null-scans-table.js';
import { partitionedIndex } from './partitioned-index.js';
import { primaryKeyOnNullable } from './primary-key-on-nullable.js';
import { refreshNotConcurrent } from './refresh-not-concurrent.js';
import { reindexNotConcurrent } from './reindex-not-concurrent.js';
import { scanUnderLock } from './scan-under-lock.js';
import { sequenceColumnRewrites } from './sequence-column-rewrites.js';
import { storageChangeRewrites } from './storage-change-rewrites.js';
import { truncateLocksTable } from './truncate-locks-table.js';
import { typeChangeRechecks } from './type-change-rechecks.js';
import { typeChangeRewrites } from './type-change-rewrites.js';
import { vacuumFull } from './vacuum-full.js';
import { validateUnderLock } from './validate-under-lock.js';
import { volatileDefault } from './volatile-default.js';

export const LOCKS: Rule[] = [
  attachScansPartition,
  checkScansTable,
  domainColumnRewrites,
  domainConstraintScans,
  exclusionBuildsIndex,
  foreignKeyScansTable,
  generatedColumnRewrites,
  indexNotConcurrent,
  keyBuildsIndex,
  notNullScansTable,
  partitionedIndex,
  primaryKeyOnNullable,
  refreshNotConcurrent,
  reindexNotConcurrent,
  scanUnderLock,
  sequenceColumnRewrites,
  storageChangeRewrites,
  truncateLocksTable,
  typeChangeRechecks,
  typeChangeRewrites,
  vacuumFull,
  validateUnderLock,
  volatileDefault,
];
