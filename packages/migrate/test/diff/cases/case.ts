import type { Rename } from '../../../src/index.js';

/** Two schemas, each of which must turn into the other. */
export interface Case {
  name: string;
  /** Runs before either side. */
  both?: string;
  before: string;
  after: string;
  /** Inserted into the first side. `kept` then gives the same result before the plan, after it and after its reversal. */
  rows?: string;
  kept?: string;
  renames?: Rename[];
  /** The first major version that runs it. */
  since?: number;
}
