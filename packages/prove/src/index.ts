export { presentProof } from './present-proof.js';
export { proveAccess } from './prove-access.js';
