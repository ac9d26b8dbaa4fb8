export { asksForCaller } from './asks-for-caller.js';
export { type Audit, withAudit } from './audit.js';
export {
  callersOf,
  executorsOf,
  gapsOf,
  granteesOf,
  policyOn,
  revokeAll,
  revokeExecute,
  rolesOf,
  variantOf,
  verbsOf,
  whoIs,
} from './grants.js';
export { rankOf, sensitivityOf, whoAmong } from './harm.js';
export { buildMatrix } from './matrix/build.js';
export { changesBetween } from './matrix/changes.js';
export { ownerCondition, proposalFor, proposePolicies } from './proposals.js';
export type { Escalation, Exposure, Flaw, Harm } from './questions/exposure.js';
export type { PolicyExposure } from './questions/policies.js';
export { coversCommand, type SchemaIndex, searchPathOf } from './schema-index.js';
export { isCallable } from './search/entry-points.js';
export type { Caller } from './stranger.js';
