export * from './graph/index.js';
export * from './ids.js';
export * from './ordering.js';
export * from './platform-schemas.js';
export * from './quoting.js';
export * from './type-names.js';
