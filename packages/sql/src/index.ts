export * from './changes/index.js';
export * from './fold/index.js';
