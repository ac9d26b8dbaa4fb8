import { messageOf, type ReplayFailure, redactSecrets, SbtError } from '@sbtools/sdk';
import { postgresFields } from '../adapter.js';

const LONGEST_QUOTE = 300;

interface LocatedSql {
  text: string;
  line: number;
  column: number;
}

/** Points at the character that PostgreSQL names, or the row of a COPY, or else the statement. */
export function failureAt(file: string, { text, line, column }: LocatedSql, error: unknown): ReplayFailure {
  const { code, position = 1, where = '' } = postgresFields(error);
  const lines = [...text]
    .slice(0, position - 1)
    .join('')
    .split('\n');
  const copyRow = /^COPY .*?, line (\d+)/m.exec(where)?.[1];
  const place =
    copyRow === undefined
      ? { line: line + lines.length - 1, column: (lines.length === 1 ? column : 1) + [...(lines.at(-1) ?? '')].length }
      : { line: line + text.split('\n').length - 1 + Number(copyRow) };
  return {
    file,
    ...place,
    code,
    message: redactSecrets(messageOf(error)),
    statement: redactSecrets(text).slice(0, LONGEST_QUOTE),
  };
}

export const replayError = ({ file, line, column, message, code }: ReplayFailure): SbtError =>
  new SbtError('REPLAY_FAILED', message, {
    location: { file, line, column },
    cause: { code },
    hint: 'This SQL does not run on an empty database. Correct the statement, or create what it needs in an earlier file.',
  });
