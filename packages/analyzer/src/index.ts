export type { Analysis } from './analysis.js';
export { Analyzer, type AnalyzerOptions, createAnalyzer } from './analyzer.js';
export { type AnalyzerInputs, inputsOf, keyOf } from './inputs.js';
export { pluginEvidence } from './plugin-evidence.js';
export { analyzerOf, liveSchemaOf, newAnalyzer } from './project-analyzer.js';
export { type GateOptions, runGate } from './run-gate.js';
export { entryOf, identityOf, matcher } from './suppress/baseline.js';
export { PROOF_CODES } from './suppress/branch-codes.js';
export { decidedFindings } from './verdict.js';
