import type { Rule } from '../../define-rule.js';
import { dataRecreatedEmpty } from './data-recreated-empty.js';
import { deleteWithoutWhere } from './delete-without-where.js';
import { destructiveNoTransaction } from './destructive-no-transaction.js';
import { dropDetected } from './drop-detected.js';
import { truncateDetected } from './truncate-detected.js';

export const LOSSES: Rule[] = [
  dataRecreatedEmpty,
  deleteWithoutWhere,
  destructiveNoTransaction,
  dropDetected,
  truncateDetected,
];
