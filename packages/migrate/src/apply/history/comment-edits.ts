import type { Adapter } from '@sbtools/postgres';
import { migrationOf } from '@sbtools/runners';
import { hashContent } from '@sbtools/sdk';
import { splitStatements, tokenize } from '@sbtools/sql/text';
import type { AppliedMigration } from '../../ledger/applied.js';
import { currentProject } from '../../ledger/history.js';
import { listMigrationSteps } from '../../ledger/steps.js';

// A waiver or an explanation can be added to a file that has been applied. It changes nothing that the server ran.

/** The same whatever comments and white space stand between the tokens. One inside a function's body is part of it. */
export function checksumOfStatements(statements: readonly { sql: string; copyData?: string }[]): string {
  return statements.reduce((hash, { sql, copyData = '' }) => {
    let text = '';
    for (const { kind, start, end } of tokenize(sql)) if (kind !== 'comment') text += `${sql.slice(start, end)} `;
    return hashContent(`${hash}\0${text}\0${copyData}`.replaceAll('\r\n', '\n'));
  }, 'statements');
}

export function statementsChecksumOf({ sql }: { readonly sql: string }): string {
  const statements = splitStatements(sql).filter(({ kind }) => kind === 'sql');
  return checksumOfStatements(
    statements.map(({ text, copyData }) => ({
      sql: text,
      copyData: copyData && sql.slice(copyData.start, copyData.end),
    })),
  );
}

const WAIVER_LINE = /^[ \t]*--[ \t]*sbt-ignore\b.*\r?\n/gm;

/**
 * Gives a `statementsChecksum` to rows of ledger format 1 whose file has changed. The file without its waivers may have
 * the recorded checksum. Otherwise the recorded steps stand in, and match only if none was cut short or redacted.
 */
export async function withStatementChecksums(
  adapter: Adapter,
  applied: AppliedMigration[],
): Promise<AppliedMigration[]> {
  const files = new Map(currentProject(adapter).files?.map((file) => [file.id, file]));
  for (const row of applied) {
    const file = files.get(row.id);
    if (!file || row.statementsChecksum || row.checksum === undefined || row.checksum === file.checksum) continue;
    const bytes = Buffer.from(file.sql.replace(WAIVER_LINE, ''));
    const unwaived = migrationOf({ path: row.id, name: `${row.id}.sql`, bytes, hash: '' });
    if (unwaived.hasChecksum(row.checksum)) row.statementsChecksum = statementsChecksumOf(unwaived);
    else if (row.source === 'sbt')
      row.statementsChecksum = checksumOfStatements(await listMigrationSteps(adapter, row.id));
  }
  return applied;
}
