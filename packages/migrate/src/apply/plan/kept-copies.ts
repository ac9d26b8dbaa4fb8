import type { Adapter } from '@sbtools/postgres';
import { listed } from '@sbtools/sdk';
import { hasLedger } from '../../ledger/set-up.js';
import { publicationsOfLedger } from '../../recovery/storage.js';
import type { PlannedMigration } from '../migration.js';

/** What a publication of all tables means for the ledger and for kept data. */
export async function publicationWarnings(
  adapter: Adapter,
  migrations: readonly PlannedMigration[],
): Promise<string[]> {
  const publications = migrations.length > 0 ? await publicationsOfLedger(adapter) : [];
  if (publications.length === 0) return [];
  const subject = `The publication ${listed(publications)} takes in every new table`;
  const warnings: string[] = [];
  if (!(await hasLedger(adapter))) {
    warnings.push(
      `${subject}, those of the ledger too, and a subscriber stops at a table that it lacks. After this run, create them there: pg_dump --schema-only --schema _sbt`,
    );
  }
  if (migrations.some(({ steps }) => steps.some(({ copies }) => copies?.length))) {
    warnings.push(
      `${subject}, so data is kept in materialized views, which are not published. pg_dump leaves their rows out`,
    );
  }
  return warnings;
}
