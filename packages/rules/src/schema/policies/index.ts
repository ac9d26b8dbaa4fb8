import type { Rule } from '../../define-rule.js';
import { accessUndecided } from './access-undecided.js';
import { authCallPerRow } from './auth-call-per-row.js';
import { memberSelfPromotion } from './member-self-promotion.js';
import { multiplePermissivePolicies } from './multiple-permissive-policies.js';
import { policyColumnMisbound } from './policy-column-misbound.js';
import { policyCrossTenantWrite } from './policy-cross-tenant-write.js';
import { policyFunctionDenied } from './policy-function-denied.js';
import { policyIgnoresTenant } from './policy-ignores-tenant.js';
import { policyOpenWhenUnset } from './policy-open-when-unset.js';
import { policyOverridesScope } from './policy-overrides-scope.js';
import { policyPublicRead } from './policy-public-read.js';
import { policyRecursion } from './policy-recursion.js';
import { policySelfEscalation } from './policy-self-escalation.js';
import { policyTrustsUserMetadata } from './policy-trusts-user-metadata.js';
import { policyWriteOpen } from './policy-write-open.js';
import { privilegedColumnWritable } from './privileged-column-writable.js';
import { publicBucketListable } from './public-bucket-listable.js';
import { storagePolicyOpen } from './storage-policy-open.js';

export const POLICIES: Rule[] = [
  accessUndecided,
  authCallPerRow,
  memberSelfPromotion,
  multiplePermissivePolicies,
  policyColumnMisbound,
  policyCrossTenantWrite,
  policyFunctionDenied,
  policyIgnoresTenant,
  policyOpenWhenUnset,
  policyOverridesScope,
  policyPublicRead,
  policyRecursion,
  policySelfEscalation,
  policyTrustsUserMetadata,
  policyWriteOpen,
  privilegedColumnWritable,
  publicBucketListable,
  storagePolicyOpen,
];
