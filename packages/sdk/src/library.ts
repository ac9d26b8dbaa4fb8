// `sbtools/sdk`. The build trims the zod that it bundles for sbt's own use, so plugins get the installed, whole one.
export { z } from 'zod';
export * from './index.js';
