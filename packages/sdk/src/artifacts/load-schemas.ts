import * as schemas from './schemas/index.js';

export type Schemas = typeof schemas;

/** The build of the command makes this import wait for the first call, which the gate seldom makes. */
export const loadSchemas = (): Schemas => schemas;
