export { assertSupported, type DiffOptions, diffSchemas, planChanges } from './diff-schemas.js';
export { invertRenames, type Rename } from './renames/index.js';
export { snapshotHash } from './snapshot-hash.js';
