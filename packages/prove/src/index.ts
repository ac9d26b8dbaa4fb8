export { pgTapPath, writePgTap } from './pgtap-file.js';
export { type Proof, type ProveOptions, proveAccess } from './prove-access.js';
export { reviseFindings } from './report/findings.js';
export { presentProof, proofMarkdown, summaryOf } from './report/present-proof.js';
export { searchDatabase } from './search-database.js';
