import { type Column, isSameType } from '@sbtools/schema';
import type { ManagedStatus } from '@sbtools/sdk';

export const DATABASE_ONLY = 0.35;
export const MIGRATIONS_ONLY = 0.7;

// In hundredths, so that a sum lands exactly on a threshold.
const BASE = 85;
const BONUS = { sameCount: 5, sameNames: 5, sameTypes: 3 };
const PENALTY = { notInMigrations: 10, otherType: 5 };

const asScore = (hundredths: number): number => Math.min(100, Math.max(0, hundredths)) / 100;

/** The files cannot always tell the type of a column that a query makes. */
export const hasOtherType = (inFiles: Column, inDatabase: Column): boolean =>
  inFiles.type !== 'unknown' && !isSameType(inFiles.type, inDatabase.type);

/** How far the files describe a table that the database has too. Types are compared for the columns on both sides. */
export function tableScore(inFiles: readonly Column[], inDatabase: readonly Column[]): number {
  const declared = new Map(inFiles.map((column) => [column.name, column]));
  const missing = inDatabase.filter((column) => !declared.has(column.name)).length;
  const otherTypes = inDatabase.filter((column) => hasOtherType(declared.get(column.name) ?? column, column)).length;
  const sameCount = inFiles.length === inDatabase.length;
  return asScore(
    BASE +
      (sameCount ? BONUS.sameCount : 0) +
      (sameCount && missing === 0 ? BONUS.sameNames : 0) +
      (otherTypes === 0 ? BONUS.sameTypes : 0) -
      missing * PENALTY.notInMigrations -
      otherTypes * PENALTY.otherType,
  );
}

/** Other objects score as a table that agrees in full, or as assisted: the files still say what they should be. */
export const objectScore = (hasDrifted: boolean): number => (hasDrifted ? 0.75 : tableScore([], []));

export function statusOfScore(confidence: number): ManagedStatus {
  if (confidence >= 0.8) return 'managed';
  return confidence >= 0.5 ? 'assisted' : 'opaque';
}
