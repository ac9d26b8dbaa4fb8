import type { Rule } from '../../define-rule.js';
import { authUsersExposed } from './auth-users-exposed.js';
import { foreignTableExposed } from './foreign-table-exposed.js';
import { graphqlSchemaVisible } from './graphql-schema-visible.js';
import { ineffectiveRevoke } from './ineffective-revoke.js';
import { materializedViewExposed } from './materialized-view-exposed.js';
import { partitionWithoutRls } from './partition-without-rls.js';
import { policiesWithoutRls } from './policies-without-rls.js';
import { queueExposed } from './queue-exposed.js';
import { rlsCoverageGap } from './rls-coverage-gap.js';
import { rlsDisabled } from './rls-disabled.js';
import { rlsNoPolicies } from './rls-no-policies.js';
import { securityInvokerLost } from './security-invoker-lost.js';
import { sensitiveColumnsExposed } from './sensitive-columns-exposed.js';
import { viewBypassesRls } from './view-bypasses-rls.js';

export const RELATIONS: Rule[] = [
  authUsersExposed,
  foreignTableExposed,
  graphqlSchemaVisible,
  ineffectiveRevoke,
  materializedViewExposed,
  partitionWithoutRls,
  policiesWithoutRls,
  queueExposed,
  rlsCoverageGap,
  rlsDisabled,
  rlsNoPolicies,
  securityInvokerLost,
  sensitiveColumnsExposed,
  viewBypassesRls,
];
