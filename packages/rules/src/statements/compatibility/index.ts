import type { Rule } from '../../define-rule.js';
import { constraintRemoved } from './constraint-removed.js';
import { defaultRemoved } from './default-removed.js';
import { enumLabelAdded } from './enum-label-added.js';
import { foreignKeysDisabled } from './foreign-keys-disabled.js';
import { notNullRemoved } from './not-null-removed.js';
import { objectRenamed } from './object-renamed.js';
import { primaryKeyReplaced } from './primary-key-replaced.js';
import { replicaIdentityWeakened } from './replica-identity-weakened.js';
import { triggerRemoved } from './trigger-removed.js';

export const CLIENTS: Rule[] = [
  constraintRemoved,
  defaultRemoved,
  enumLabelAdded,
  foreignKeysDisabled,
  notNullRemoved,
  objectRenamed,
  primaryKeyReplaced,
  replicaIdentityWeakened,
  triggerRemoved,
];
