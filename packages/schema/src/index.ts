// Types only: building the zod schemas would slow every start. They are in `graph/index`.

export * from './generated-names.js';
export type * from './graph/index.js';
export * from './ids.js';
export * from './ordering.js';
export * from './platform-schemas.js';
export * from './policy-sql.js';
export * from './quoting.js';
export * from './served-schemas.js';
export * from './type-names.js';
export * from './versions.js';
