export { wordsOf } from '../text/lexer.js';
export { unwrapDomains } from '../types/domains.js';
export { lacksValue, recheckedBy, rewriteCauseOf, typeChangeRewrites } from './column-effects.js';
export { nullableKeyColumns } from './constraint-effects.js';
export {
  blocksWrites,
  type Cause,
  type Effect,
  familyOf,
  isTable,
  strongerLock,
} from './effect.js';
export { effectsOf, truncatedTables } from './effects-of.js';
export { superuserAction } from './hosted-supabase.js';
export { defaultPartitionOf } from './partition-effects.js';
export { isProvedNotNull } from './proofs.js';
export { tablesLosingAttribute } from './type-holders.js';
export { volatileCallIn } from './volatility.js';
