import type { LayoutName } from '@sbtools/sdk';
import type { Evidence, Folder, Runner } from './runner.js';
import { bare } from './runners/bare.js';
import { dbmate } from './runners/dbmate.js';
import { diesel } from './runners/diesel.js';
import { drizzle } from './runners/drizzle.js';
import { flyway } from './runners/flyway.js';
import { golangMigrate } from './runners/golang-migrate.js';
import { goose } from './runners/goose.js';
import { graphileMigrate } from './runners/graphile-migrate.js';
import { nodePgMigrate } from './runners/node-pg-migrate.js';
import { prisma } from './runners/prisma.js';
import { sqlMigrate } from './runners/sql-migrate.js';
import { sqlx } from './runners/sqlx.js';
import { supabase } from './runners/supabase.js';
import { tern } from './runners/tern.js';

/** Between two with equal evidence, the earlier is chosen. */
export const RUNNERS: Record<LayoutName, Runner> = {
  'graphile-migrate': graphileMigrate,
  drizzle,
  prisma,
  diesel,
  goose,
  'sql-migrate': sqlMigrate,
  dbmate,
  'node-pg-migrate': nodePgMigrate,
  tern,
  supabase,
  flyway,
  'golang-migrate': golangMigrate,
  sqlx,
  bare,
};

export interface Detected extends Omit<Evidence, 'strength'> {
  layout: LayoutName;
  /** 0 for plain files that nothing ties to a runner. */
  strength: Evidence['strength'] | 0;
}

export function detectRunner(folder: Folder): Detected {
  let best: Detected = { layout: 'bare', strength: 0, reason: 'nothing ties its files to a runner' };
  for (const { layout, detect } of Object.values(RUNNERS)) {
    const evidence = detect(folder);
    if (evidence && evidence.strength > best.strength) best = { layout, ...evidence };
    if (best.strength === 3) break;
  }
  return best;
}

/** A runner as this project uses it. */
export const runnerFor = (layout: LayoutName, folder: Folder): Runner => ({
  ...RUNNERS[layout],
  ...RUNNERS[layout].variant?.(folder),
});
