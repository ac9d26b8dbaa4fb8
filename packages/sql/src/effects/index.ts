export { lacksValue, recheckedBy, rewriteCauseOf, typeChangeRewrites } from './column-effects.js';
export { wordsOf } from './conditions.js';
export { nullableKeyColumns } from './constraint-effects.js';
export { conversionRewrites, unwrapDomains } from './conversions.js';
export {
  blocksWrites,
  type Cause,
  type Effect,
  type EffectOptions,
  familyOf,
  isTable,
  strongerLock,
} from './effect.js';
export { effectsOf, truncatedTables } from './effects-of.js';
export { defaultPartitionOf } from './partition-effects.js';
export { isProvedNotNull } from './proofs.js';
export { tablesLosingAttribute } from './type-holders.js';
export { volatileCallIn } from './volatility.js';
