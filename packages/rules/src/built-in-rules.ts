import { BRANCH } from './branch/index.js';
import type { Rule } from './define-rule.js';
import { DESIGN } from './schema/design/index.js';
import { FUNCTIONS } from './schema/functions/index.js';
import { POLICIES } from './schema/policies/index.js';
import { RELATIONS } from './schema/relations/index.js';
import { STATEMENTS } from './statements/index.js';

export const BUILT_IN_RULES: readonly Rule[] = [
  ...STATEMENTS,
  ...RELATIONS,
  ...POLICIES,
  ...DESIGN,
  ...FUNCTIONS,
  ...BRANCH,
];
