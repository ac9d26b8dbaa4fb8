export * from './classify.js';
export * from './policy.js';
export * from './reasons.js';
