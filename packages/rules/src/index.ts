export { DESIGN } from './schema/design/index.js';
export { findingsOf } from './schema/findings-of.js';
export { FUNCTIONS } from './schema/functions/index.js';
export { POLICIES } from './schema/policies/index.js';
export { RELATIONS } from './schema/relations/index.js';
export type { SchemaRule } from './schema/rule.js';
export { RULES } from './statements/index.js';
export { findingOf, isUnread, Linter } from './statements/linter.js';
export { textFactsOf } from './statements/text-facts.js';
