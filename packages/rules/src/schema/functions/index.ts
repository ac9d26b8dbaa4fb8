import type { Rule } from '../../define-rule.js';
import { definerCallable } from './definer-callable.js';
import { definerNoSearchPath } from './definer-no-search-path.js';
import { definerPublicExposure } from './definer-public-exposure.js';
import { emptyFunctionBody } from './empty-function-body.js';
import { functionBypassesRls } from './function-bypasses-rls.js';
import { functionSearchPath } from './function-search-path.js';
import { sqlInjection } from './sql-injection.js';

export const FUNCTIONS: Rule[] = [
  definerCallable,
  definerNoSearchPath,
  definerPublicExposure,
  emptyFunctionBody,
  functionBypassesRls,
  functionSearchPath,
  sqlInjection,
];
