export { append, byId, byName } from './collections.js';
export { assertSupported, type DiffOptions, diffSchemas, planChanges } from './diff-schemas.js';
export { differInLineEndingsOnly } from './objects/routines.js';
export { invertRenames, type Rename } from './renames/index.js';
export { renameFlag } from './renames/rename.js';
export { snapshotHash } from './snapshot-hash.js';
export { namesIn } from './sql-text.js';
