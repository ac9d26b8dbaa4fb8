export { type Audit, withAudit } from './audit.js';
export { ownerColumnOf, tenantColumnOf } from './column-names.js';
export { asksForCaller, deedsOf } from './definers.js';
export { type Way, wayToSet } from './escalation.js';
export { Evaluator } from './evaluate/evaluator.js';
export { is, isOpen, type Trust } from './evaluate/value.js';
export { coversCommand, searchPathOf, World } from './evaluate/world.js';
export { buildMatrix } from './matrix/build.js';
export { changesBetween } from './matrix/changes.js';
export { ownerCondition, proposePolicies } from './proposals.js';
export {
  executorsOf,
  gapsOf,
  granteesOf,
  isBoundToHidden,
  isCallable,
  passagesOf,
  plainlyOpen,
  policyOn,
  reachThrough,
  revokeAll,
  revokeExecute,
  rolesOf,
  variantOf,
  verbsOf,
  whoIs,
} from './reach.js';
