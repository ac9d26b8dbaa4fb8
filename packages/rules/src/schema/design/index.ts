import type { Rule } from '../../define-rule.js';
import { columnChangeUnfinished } from './column-change-unfinished.js';
import { duplicateIndex } from './duplicate-index.js';
import { extensionInPublic } from './extension-in-public.js';
import { extensionOutdated } from './extension-outdated.js';
import { foreignKeyToAuthUnique } from './foreign-key-to-auth-unique.js';
import { noPrimaryKey } from './no-primary-key.js';
import { regTypeColumn } from './reg-type-column.js';
import { unindexedForeignKey } from './unindexed-foreign-key.js';

export const DESIGN: Rule[] = [
  columnChangeUnfinished,
  duplicateIndex,
  extensionInPublic,
  extensionOutdated,
  foreignKeyToAuthUnique,
  noPrimaryKey,
  regTypeColumn,
  unindexedForeignKey,
];
