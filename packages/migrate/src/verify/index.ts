export { type ShadowReport, verifyOnShadow } from './verify-on-shadow.js';
