export type * from './model/index.js';
export { parseSql } from './parse-sql.js';
export { possibleChanges } from './possible-changes.js';
