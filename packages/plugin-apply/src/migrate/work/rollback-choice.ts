import { compareHistory, findNamed, type MigrationFile, readLedgerState } from '@sbtools/migrate/apply';
import { groupMarkOf } from '@sbtools/migrate/operations';
import type { Adapter } from '@sbtools/postgres';
import { listed, plural, SbtError } from '@sbtools/sdk';
import type { RollbackInput } from '../inputs.js';

const refusal = (message: string, hint: string): SbtError =>
  new SbtError('CANNOT_ROLL_BACK', message, { hint, refusal: true });

/** The ids of the migrations to undo: those asked for, and the other files of any change that one of them is part of. */
export async function chooseMigrations(
  adapter: Adapter,
  files: readonly MigrationFile[],
  { ids = [], steps = 1, ignoreMissing }: RollbackInput,
  note: (message: string) => void,
): Promise<string[]> {
  const ledger = await readLedgerState(adapter);
  const { applied } = ledger;
  if (ids.length === 0 && applied.length < steps)
    throw refusal(
      `${adapter.label} has ${plural(applied.length, 'applied migration')}`,
      'sbt migrate history lists them.',
    );
  const fileOf = new Map(compareHistory(files, ledger).map((entry) => [entry.applied, entry.file]));
  const asked = ids.length > 0 ? ids.map((name) => findNamed(applied, name, (row) => row)) : applied.slice(-steps);

  const markOf = (index: number): ReturnType<typeof groupMarkOf> => groupMarkOf(fileOf.get(applied[index])?.sql ?? '');
  const chosen = new Set(asked);
  for (const index of asked.map((row) => applied.indexOf(row))) {
    const mark = markOf(index);
    for (const direction of mark ? [-1, 1] : []) {
      for (
        let other = index + direction, row = applied[other];
        row && markOf(other)?.group === mark?.group;
        row = applied[other]
      ) {
        // The same change can be generated twice in a row.
        if (markOf(other)?.part !== (mark?.part ?? 0) + other - index) break;
        chosen.add(row);
        other += direction;
      }
    }
  }
  const added = [...chosen].filter((row) => !asked.includes(row)).map(({ id }) => id);
  if (added.length > 0) note(`Including ${listed(added.toSorted())}: these files were written as one change`);

  const missing = [...chosen].filter((row) => !fileOf.get(row)).map(({ id }) => id);
  if (missing.length > 0 && !ignoreMissing) {
    throw refusal(
      `This project has no file for ${listed(missing.slice(0, 5))}, so someone else's branch or service may have applied it`,
      'Nothing was changed. Pull the file, or add --ignore-missing to roll it back all the same.',
    );
  }
  return [...chosen].map(({ id }) => id);
}
