import { postgresFields } from '@sbtools/postgres';
import type { SourceLocation } from '@sbtools/schema';
import { messageOf, redactSecrets, SbtError } from '@sbtools/sdk';
import { excerpt } from '../../ledger/steps.js';
import type { MigrationStatement, PlannedMigration } from '../migration.js';
import { isLockFailure } from './lock-retry.js';

export interface ApplyFailure extends SourceLocation {
  code: string;
  /** Begins with the file and line. */
  message: string;
  hint: string;
  migrationId: string;
  stepIndex: number;
  sql: string;
  sqlState?: string;
}

/** An error and the step that it arose in. */
export class StepError extends Error {
  constructor(
    readonly step: MigrationStatement | undefined,
    cause: unknown,
    /** Where the step's SQL began in what was sent. Absent when the error is of other SQL. */
    readonly offset?: number,
  ) {
    super(messageOf(cause), { cause });
  }
}

function locate(step: MigrationStatement, error: unknown, offset: number): Omit<SourceLocation, 'file'> {
  const { position: sent = 0, where } = postgresFields(error);
  const position = sent - offset;
  if (position > 0) {
    // PostgreSQL counts code points.
    const lines = [...step.sql.slice(0, 2 * position)]
      .slice(0, position - 1)
      .join('')
      .split('\n');
    const indent = lines.length === 1 ? step.column : 1;
    return { line: step.line + lines.length - 1, column: indent + (lines.at(-1)?.length ?? 0) };
  }
  const lineInBlock = /function inline_code_block line (\d+)[^\n]*$/.exec(where ?? '')?.[1];
  if (!lineInBlock) return { line: step.line };
  const linesBeforeBody = step.sql.slice(0, step.sql.search(/[$']/)).split('\n').length - 1;
  return { line: step.line + linesBeforeBody + Number(lineInBlock) - 1 };
}

export interface FailureContext {
  blockers?: string;
  attempts: number;
  isConnectionLost: boolean;
  /** The steps that are committed and stay so. */
  stepsDone: number;
}

function explain(error: unknown, facts: FailureContext): [code: string, problem: string, hint: string] {
  if (facts.isConnectionLost) {
    const hint = 'Run the command again. The ledger knows what was committed, so nothing is repeated or skipped.';
    return ['CONNECTION_LOST', `the connection was lost: ${messageOf(error)}`, hint];
  }
  const state =
    facts.stepsDone === 0
      ? 'Nothing of this file was kept.'
      : 'The earlier steps are committed, and will not run again.';
  if (isLockFailure(error)) {
    const problem = `could not get a lock in ${facts.attempts === 1 ? '1 attempt' : `${facts.attempts} attempts`}`;
    const hint = `${state} Run the command again when that transaction has ended, or raise --lock-timeout or --lock-retries.`;
    return ['LOCK_TIMEOUT', facts.blockers ? `${problem}, blocked by ${facts.blockers}` : problem, hint];
  }
  if (error instanceof SbtError) return [error.code, error.message, error.hint];
  const { detail, hint } = postgresFields(error);
  const advice = [hint, state, 'Fix the statement or the data, and run the command again.'].filter(Boolean).join(' ');
  return ['MIGRATION_FAILED', detail ? `${messageOf(error)}. ${detail}` : messageOf(error), advice];
}

export function describeFailure(migration: PlannedMigration, error: StepError, facts: FailureContext): ApplyFailure {
  const { step, cause, offset } = error;
  const place = step && offset !== undefined ? locate(step, cause, offset) : { line: step?.line ?? 1 };
  const [code, problem, hint] = explain(cause, facts);
  return {
    code,
    message: `${migration.path}:${place.line}${place.column ? `:${place.column}` : ''}: ${redactSecrets(problem)}`,
    hint: redactSecrets(hint),
    file: migration.path,
    ...place,
    migrationId: migration.id,
    stepIndex: step?.index ?? 0,
    sql: excerpt(step?.sql ?? ''),
    sqlState: cause instanceof SbtError ? undefined : postgresFields(cause).code,
  };
}
