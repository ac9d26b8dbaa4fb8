import type { LayoutName, MigrationSources } from '@sbtools/sdk';
import { drizzle, JOURNAL } from './drizzle.js';
import { bare, dbmate, golangMigrate, goose, sqlMigrate, sqlx, supabase } from './flat-layouts.js';
import { flyway } from './flyway.js';
import { diesel, prisma } from './folder-layouts.js';
import type { Layout } from './layout.js';

export const LAYOUT_BY_NAME: Record<LayoutName, Layout> = {
  supabase,
  prisma,
  drizzle,
  flyway,
  diesel,
  sqlx,
  'golang-migrate': golangMigrate,
  dbmate,
  goose,
  'sql-migrate': sqlMigrate,
  bare,
};

export function detectLayout({ dir, files }: MigrationSources): LayoutName {
  const count = (pattern: RegExp): number => files.filter(({ name }) => pattern.test(name)).length;
  const loose = count(/^[^/]+\.sql$/i);
  if (count(/^[^/]+\/migration\.sql$/) > loose || count(/^migration_lock\.toml$/) > 0) return 'prisma';
  if (count(/^[^/]+\/up\.sql$/) > loose) return 'diesel';
  // Drizzle can write into Supabase's folder, where the Supabase CLI runs files that its journal does not list.
  if (/(^|\/)supabase\/migrations$/.test(dir) && count(/\.up\.sql$/) === 0) return 'supabase';
  if (files.some(({ name }) => name === JOURNAL)) return 'drizzle';
  if (count(/(^|\/)V\d[\d._]*__[^/]*\.sql$/) > loose / 2) return 'flyway';
  // sqlx and golang-migrate pair their files alike, and run them in the same order.
  if (count(/^\d+_[^/]*\.up\.sql$/) > 0 && count(/^[^/]+\.(up|down)\.sql$/) > loose / 2) return 'golang-migrate';
  const heads = files
    .slice(0, 20)
    .map(({ bytes }) => Buffer.from(bytes.subarray(0, 4000)).toString('latin1').replaceAll('\0', ''));
  const marked = (marker: RegExp): boolean => heads.some((head) => marker.test(head));
  if (marked(/--\s*\+goose\s+up/i)) return 'goose';
  if (marked(/--\s*\+migrate\s+up/i)) return 'sql-migrate';
  return marked(/--\s*migrate:up/) ? 'dbmate' : 'bare';
}
