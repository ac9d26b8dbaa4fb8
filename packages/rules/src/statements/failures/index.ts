import type { Rule } from '../../define-rule.js';
import { concurrentlyInTransaction } from './concurrently-in-transaction.js';
import { duplicateColumn } from './duplicate-column.js';
import { enumLabelUncommitted } from './enum-label-uncommitted.js';
import { invalidIndexKept } from './invalid-index-kept.js';
import { lockOutsideTransaction } from './lock-outside-transaction.js';
import { mixedTransactionModes } from './mixed-transaction-modes.js';
import { needsSuperuser } from './needs-superuser.js';
import { nestedTransaction } from './nested-transaction.js';
import { notRerunnable } from './not-rerunnable.js';
import { platformTableChanged } from './platform-table-changed.js';
import { requiredColumn } from './required-column.js';
import { syntaxError } from './syntax-error.js';
import { unclosedTransaction } from './unclosed-transaction.js';
import { uniqueMayFail } from './unique-may-fail.js';

export const FAILURES: Rule[] = [
  concurrentlyInTransaction,
  duplicateColumn,
  enumLabelUncommitted,
  invalidIndexKept,
  lockOutsideTransaction,
  mixedTransactionModes,
  needsSuperuser,
  nestedTransaction,
  notRerunnable,
  platformTableChanged,
  requiredColumn,
  syntaxError,
  unclosedTransaction,
  uniqueMayFail,
];
