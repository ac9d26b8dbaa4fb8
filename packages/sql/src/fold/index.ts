export type * from './catalog.js';
export type * from './steps.js';
