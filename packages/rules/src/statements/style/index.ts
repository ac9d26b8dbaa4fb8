import type { Rule } from '../../define-rule.js';
import { autovacuumOff } from './autovacuum-off.js';
import { avoidEnum } from './avoid-enum.js';
import { columnPadding } from './column-padding.js';
import { domainWithConstraint } from './domain-with-constraint.js';
import { enumLabelUnplaced } from './enum-label-unplaced.js';
import { preferBigintKey } from './prefer-bigint-key.js';
import { preferIdentity } from './prefer-identity.js';
import { preferJsonb } from './prefer-jsonb.js';
import { preferSnakeCase } from './prefer-snake-case.js';
import { preferText } from './prefer-text.js';
import { preferTimestamptz } from './prefer-timestamptz.js';
import { separateAlters } from './separate-alters.js';
import { sessionSettingsMissing } from './session-settings-missing.js';
import { unqualifiedTable } from './unqualified-table.js';
import { wideIndex } from './wide-index.js';

export const STYLE: Rule[] = [
  autovacuumOff,
  avoidEnum,
  columnPadding,
  domainWithConstraint,
  enumLabelUnplaced,
  preferBigintKey,
  preferIdentity,
  preferJsonb,
  preferSnakeCase,
  preferText,
  preferTimestamptz,
  separateAlters,
  sessionSettingsMissing,
  unqualifiedTable,
  wideIndex,
];
