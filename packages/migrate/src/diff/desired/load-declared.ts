import { type Adapter, failureAt, replayError } from '@sbtools/postgres';
import { migrationOf } from '@sbtools/runners';
import { codeOf, SbtError, type SourceFile } from '@sbtools/sdk';
import { type Statement, splitStatements } from '@sbtools/sql/text';

/** Each statement commits by itself, so that one which comes too early undoes nothing. */
const TRANSACTION_CONTROL = /^(begin|start\s+transaction|commit|end)\b/i;
const SESSION_SETTING = /^((re)?set\s|select\s+(pg_catalog\.)?set_config\b)/i;

/** No other file can fix a syntax error. */
const SYNTAX_ERROR = '42601';

interface Pending {
  statement: Statement;
  /** What the file had set for its session by then. */
  settings: string;
  error?: unknown;
}

interface PendingFile {
  path: string;
  statements: Pending[];
}

function pendingOf(file: SourceFile): PendingFile {
  let settings = '';
  const statements = splitStatements(migrationOf(file).sql).flatMap((statement): Pending[] => {
    if (statement.kind !== 'sql' || statement.copyData || TRANSACTION_CONTROL.test(statement.text)) return [];
    if (!SESSION_SETTING.test(statement.text)) return [{ statement, settings }];
    settings += `;\n${statement.text.replace(/^set\s+local\b/i, 'set')}\n`;
    return [];
  });
  return { path: file.path, statements };
}

const errorOf = (path: string, { statement, error }: Pending): SbtError => {
  const { message, location } = replayError(failureAt(path, statement, error));
  const hint = 'The declared schema must load into an empty database. Correct the statement, or declare what it needs.';
  return Object.assign(new SbtError('INVALID_DECLARED_SCHEMA', message, { hint }), { location });
};

/**
 * Runs declared SQL whatever order its files are in. A file waits at a statement that fails until others have made what
 * it needs. Only when all wait may later statements of a file pass an earlier one.
 */
export async function loadDeclared(adapter: Adapter, sources: readonly SourceFile[]): Promise<void> {
  const [session] = await adapter.query<{ search_path: string }>('show search_path');
  let inEffect = '';
  async function useSettings(settings: string): Promise<void> {
    if (settings === inEffect) return;
    await adapter.exec('reset role; reset all');
    await adapter.query("select pg_catalog.set_config('search_path', $1, false)", [session?.search_path]);
    inEffect = '';
    if (settings) await adapter.exec(settings);
    inEffect = settings;
  }

  async function advance(file: PendingFile, mayPass: boolean): Promise<boolean> {
    const left: Pending[] = [];
    for (const pending of file.statements) {
      try {
        if (left.length === 0 || mayPass)
          await useSettings(pending.settings).then(() => adapter.exec(pending.statement.text));
        else left.push(pending);
      } catch (error) {
        if (error instanceof SbtError) throw error;
        if (codeOf(error) === SYNTAX_ERROR) throw errorOf(file.path, { ...pending, error });
        left.push({ ...pending, error });
      }
    }
    const hasAdvanced = left.length < file.statements.length;
    file.statements = left;
    return hasAdvanced;
  }

  let files = sources.map(pendingOf);
  for (let stalls = 0, isForward = true; files.length > 0; isForward = !isForward) {
    let hasAdvanced = false;
    // Going back and forth settles a chain of files in either order in two rounds.
    for (const file of isForward ? files : files.toReversed())
      hasAdvanced = (await advance(file, stalls > 0)) || hasAdvanced;
    files = files.filter((file) => file.statements.length > 0);
    stalls = hasAdvanced ? 0 : stalls + 1;
    if (stalls > 1) throw firstCause(files);
  }
  await useSettings('');
}

/** Most failures only follow from another: they miss an object that a failed statement would have made. */
function firstCause(files: readonly PendingFile[]): SbtError {
  const failures = files.flatMap(({ path, statements }) => statements.map((pending) => ({ path, pending })));
  const heads = failures.map(
    ({ pending }) => /^create\b[^(]*?(?=\(|\sas\s|\son\s|$)/is.exec(pending.statement.text)?.[0] ?? '',
  );
  const follows = ({ pending }: (typeof failures)[number]): boolean => {
    const missing = /(\w+)["(].* does not exist$/.exec(
      pending.error instanceof Error ? pending.error.message : '',
    )?.[1];
    return missing !== undefined && heads.some((head) => new RegExp(`\\b${missing}\\b`, 'i').test(head));
  };
  const cause = failures.find((failure) => !follows(failure)) ?? failures[0];
  return cause
    ? errorOf(cause.path, cause.pending)
    : new SbtError('INVALID_DECLARED_SCHEMA', 'The declared schema does not load', { hint: 'Check its files.' });
}
