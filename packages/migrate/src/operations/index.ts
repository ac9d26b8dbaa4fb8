export * from './build.js';
export { groupMarkOf, groupMarks } from './group-mark.js';
export * from './operation.js';
export { replacedSql } from './replaced.js';
export * from './reverse.js';
export * from './script.js';
