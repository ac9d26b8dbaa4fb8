export { declaredFiles, declaredFolder, sqlFilesAt } from './declared-files.js';
export {
  desiredSchema,
  type LoadedSchema,
  type LoadOptions,
  loadSchema,
  projectMigrations,
  type SqlSource,
} from './load-schema.js';
export { guardScope, limitToScope, type PlanScope, type ScopedSchema, scopeOf } from './scope.js';
