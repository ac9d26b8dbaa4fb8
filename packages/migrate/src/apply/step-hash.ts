import { hashContent } from '@sbtools/sdk';
import type { MigrationStatement } from './migration.js';

/** The hash of no steps. */
export const NO_STEPS = '';

/** Each hash builds on the one before, so that a long file is not hashed again at every commit. */
export const hashSteps = (steps: readonly MigrationStatement[], earlier: string = NO_STEPS): string =>
  steps.reduce(
    (hash, { sql, copyData = '' }) => hashContent(`${hash}\0${sql}\0${copyData}`.replaceAll('\r\n', '\n')),
    earlier,
  );
