import type { Rule } from '../../define-rule.js';
import { authCallPerRow } from './auth-call-per-row.js';
import { multiplePermissivePolicies } from './multiple-permissive-policies.js';
import { policyColumnMisbound } from './policy-column-misbound.js';
import { policyIgnoresTenant } from './policy-ignores-tenant.js';
import { policyPublicRead } from './policy-public-read.js';
import { policyRecursion } from './policy-recursion.js';
import { policySelfEscalation } from './policy-self-escalation.js';
import { policyTrustsUserMetadata } from './policy-trusts-user-metadata.js';
import { policyWriteOpen } from './policy-write-open.js';
import { publicBucketListable } from './public-bucket-listable.js';
import { storagePolicyOpen } from './storage-policy-open.js';

export const POLICIES: Rule[] = [
  authCallPerRow,
  multiplePermissivePolicies,
  policyColumnMisbound,
  policyIgnoresTenant,
  policyPublicRead,
  policyRecursion,
  policySelfEscalation,
  policyTrustsUserMetadata,
  policyWriteOpen,
  publicBucketListable,
  storagePolicyOpen,
];
