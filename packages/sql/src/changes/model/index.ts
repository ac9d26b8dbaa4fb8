export type * from './change.js';
export type * from './expression.js';
export type * from './object-changes.js';
export type * from './session-changes.js';
export type * from './table-changes.js';
