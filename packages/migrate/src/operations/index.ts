export * from './build.js';
export * from './operation.js';
export * from './reverse.js';
export * from './script.js';
