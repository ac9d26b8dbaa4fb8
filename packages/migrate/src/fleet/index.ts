export {
  applyToFleet,
  type FleetApplyOptions,
  type FleetResult,
  problemOf,
  type TargetResult,
} from './apply-to-fleet.js';
export { type DriftGroup, DriftSurvey } from './drift-survey.js';
export { type FleetOptions, type TargetSession, visitTargets } from './sessions.js';
export { type Fleet, type FleetSelection, type FleetTarget, selectTargets } from './targets.js';
