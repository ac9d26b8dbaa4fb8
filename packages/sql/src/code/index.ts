export type { Expr, Instruction, Query, Select, Source } from './model.js';
export { readPlpgsql } from './read-plpgsql.js';
export { exprOf, queryOf } from './read-sql.js';
export { type Named, referencesOf } from './references.js';
