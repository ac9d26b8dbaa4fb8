import { statSync } from 'node:fs';
import { join } from 'node:path';
import { declaredFiles } from '@sbtools/migrate/desired';
import { SbtError, type ToolContext } from '@sbtools/sdk';
import type { PlanOutput } from '../outputs.js';

/** A checkout writes all its files within this time. */
const SAME_MOMENT_MS = 2000;

/** Whether the project has a declared schema, and has edited it since its newest migration was written. */
export function declaredSchemaState(ctx: ToolContext): PlanOutput['declaredSchema'] {
  const newest = (files: readonly { path: string }[]): number =>
    files.reduce((time, { path }) => Math.max(time, statSync(join(ctx.projectRoot, path)).mtimeMs), 0);
  try {
    const declared = declaredFiles(ctx);
    if (declared.length === 0) return undefined;
    return newest(declared) > newest(ctx.sources().files) + SAME_MOMENT_MS ? 'edited' : 'present';
  } catch (error) {
    // A wrong path in "schemas" is for the commands that need the declared schema to report.
    if (error instanceof SbtError) return undefined;
    throw error;
  }
}
