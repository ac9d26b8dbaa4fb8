export { type Fixes, type FixOptions, planFixes } from './plan-fixes.js';
export { frozenMigrations } from './shipped.js';
