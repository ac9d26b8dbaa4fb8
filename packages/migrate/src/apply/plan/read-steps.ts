import { SbtError } from '@sbtools/sdk';
import { type ParsedSql, type ParsedStatement, parseSql, possibleChanges } from '@sbtools/sql/changes';
import { type Statement, splitStatements } from '@sbtools/sql/text';
import type { MigrationFile, MigrationStatement } from '../migration.js';
import { transactionAction } from '../segments.js';
import { backfillOf } from './backfill.js';
import { kindOf } from './step-kind.js';

export interface ReadFile {
  file: MigrationFile;
  parsed: ParsedSql;
  steps: MigrationStatement[];
  /** The step that each parsed statement begins in. */
  stepOf: Map<ParsedStatement, number>;
}

/** What pg_dump writes, and what only steers psql's own behaviour. */
const HARMLESS_META = /^\\(restrict|unrestrict|echo|timing|pset|set\s+(ON_ERROR_STOP|ECHO|QUIET|VERBOSITY))\b/;

function cannotRun(file: MigrationFile, line: number, message: string, hint: string): SbtError {
  return new SbtError('UNSUPPORTED_STATEMENT', message, { hint, location: { file: file.path, line }, refusal: true });
}

function runnable(file: MigrationFile): Statement[] {
  const obstacle = file.obstacle?.();
  if (obstacle) throw cannotRun(file, obstacle.line, obstacle.message, obstacle.hint);
  if (file.hasPlaceholders) {
    throw cannotRun(file, 1, 'it has placeholders, which sbt does not fill in', 'Write their values in the file.');
  }
  return splitStatements(file.sql).filter(({ kind, text, line }) => {
    if (kind === 'sql' || HARMLESS_META.test(text)) return kind === 'sql';
    throw cannotRun(
      file,
      line,
      `${text.split(/\s/, 1)[0]} is a psql command, which the server cannot run`,
      'Write it as SQL.',
    );
  });
}

function refuseTwoPhaseCommit(file: MigrationFile, steps: readonly MigrationStatement[]): void {
  for (const step of steps) {
    if (transactionAction(step) !== 'prepare') continue;
    throw cannotRun(file, step.line, 'a migration cannot use two-phase commit', 'End the transaction with COMMIT.');
  }
}

export async function readSteps(file: MigrationFile, postgresVersion?: number): Promise<ReadFile> {
  const statements = runnable(file);
  const parsed = await parseSql(file.sql, { postgresVersion });
  const stepOf = new Map<ParsedStatement, number>();
  const opKinds = new Map(file.ops?.filter(({ kind }) => kind !== 'sql').map(({ sql, kind }) => [sql, kind]));
  let next = 0;
  const steps = statements.map((statement, index): MigrationStatement => {
    // A statement with a syntax error can be parsed as several, and in a large file an INSERT like the last is not.
    for (let each = parsed.statements[next]; each && each.start < statement.end; each = parsed.statements[++next]) {
      stepOf.set(each, index);
    }
    const own = parsed.statements[next - 1];
    const changes =
      own && (own.end > statement.start || /^insert\b/i.test(statement.text)) ? possibleChanges(own.changes) : [];
    const { text: sql, line, column, copyData } = statement;
    const backfill = backfillOf(statement, changes, file.path);
    const kind = opKinds.get(sql) ?? (backfill ? 'backfill' : kindOf(changes[0]));
    return {
      index,
      kind,
      sql,
      line,
      column,
      changes,
      backfill,
      copyData: copyData && file.sql.slice(copyData.start, copyData.end),
    };
  });
  refuseTwoPhaseCommit(file, steps);
  return { file, parsed, steps, stepOf };
}
