export { builtInCast, isStringType } from './casts.js';
export { baseTypeOf, type TypeLookup, unwrapDomains } from './domains.js';
export { conversionLoss } from './narrowing.js';
export { conversionRewrites } from './rewrites.js';
