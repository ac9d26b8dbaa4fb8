// `sbtools/sdk`: all that sbt's own packages use, and the artifacts' zod schemas.
export * from './artifacts/schemas/index.js';
export * from './index.js';
