export { BRANCH } from './branch/index.js';
export { type Histories, versionedOf } from './branch/rule.js';
export { BUILT_IN_RULES } from './built-in-rules.js';
export { defineRule, type Rule, rulesFor } from './define-rule.js';
export { findingOf } from './report.js';
export { findingsOf } from './schema/findings-of.js';
export { FUNCTIONS } from './schema/functions/index.js';
export { isUnread, Linter } from './statements/linter.js';
export { textFactsOf } from './statements/text-facts.js';
