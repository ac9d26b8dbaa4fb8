export type * from './model.js';
export { normalizeCondition } from './normalize.js';
export type { QueryMemo } from './plpgsql/token-reader.js';
export { type ReadBlock, readBlock, readBody } from './read-body.js';
export { callsAggregate, exprOf, queryOf } from './read-query.js';
export { type Named, referencesOf } from './references.js';
export { instructionsIn } from './walk.js';
