import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import {
  type Adapter,
  localDatabaseExists,
  postgresFields,
  type TextResult,
  withLocalDatabase,
} from '@sbtools/postgres';
import { quoteIdent } from '@sbtools/schema';
import { messageOf, SbtError, type ToolContext } from '@sbtools/sdk';
import { splitStatements, tokenize } from '@sbtools/sql/text';
import type { SqlInput } from '../commands/sql.js';
import { presentResults } from './present.js';
import { readSqlFile } from './read-sql-file.js';
import { requireEmbedded } from './require-embedded.js';

export async function runSql(input: SqlInput, ctx: ToolContext): Promise<{ results: TextResult[] }> {
  requireEmbedded(ctx, 'sql', 'Use psql for a server.');
  if (!localDatabaseExists(ctx)) {
    const hint = 'sbt migrate apply makes it from the migrations.';
    throw new SbtError('NO_LOCAL_DATABASE', 'There is no embedded database yet', { hint });
  }
  const given = input.file === undefined ? input.query : readSqlFile(resolve(ctx.cwd, input.file));
  if (given === undefined && process.stdin.isTTY && !ctx.ui.interactive)
    throw new SbtError('USAGE', 'No SQL was given', { hint: 'Pass it as an argument, with --file or on stdin.' });
  const sql = given ?? (ctx.ui.interactive ? undefined : await text(process.stdin));

  return withLocalDatabase(ctx, async (adapter) => {
    adapter.onNotice((message) => ctx.ui.note(message));
    await actAs(adapter, input);
    const results: TextResult[] = [];
    try {
      await (sql === undefined ? prompt(adapter, ctx) : runScript(adapter, sql, results));
    } catch (error) {
      // Each statement commits by itself, so what ran before the error has happened.
      if (results.length > 0) ctx.ui.show(presentResults(results));
      throw error;
    }
    await warnOfOpenTransaction(adapter, ctx);
    return { results };
  });
}

async function actAs(adapter: Adapter, { user, role = user && 'authenticated' }: SqlInput): Promise<void> {
  if (role === undefined) return;
  await adapter.query("select pg_catalog.set_config('request.jwt.claims', $1, false)", [
    JSON.stringify({ role, sub: user }),
  ]);
  await adapter.exec(`set role ${quoteIdent(role)}`).catch((cause: unknown) => {
    throw new SbtError('UNKNOWN_ROLE', messageOf(cause), { hint: 'Check --role.', cause });
  });
}

async function runScript(adapter: Adapter, sql: string, results: TextResult[]): Promise<void> {
  for (const { kind, text: statement, line, copyData } of splitStatements(sql)) {
    if (kind === 'meta' && !copyData) {
      const hint = 'Write it as SQL; information_schema lists the tables and columns.';
      throw new SbtError('SQL_FAILED', `Line ${line}: ${statement} is a command of psql`, { hint, refusal: true });
    }
    try {
      const result = await (copyData
        ? adapter.copyIn(statement.replace(/^\\/, ''), sql.slice(copyData.start, copyData.end))
        : adapter.exec(statement));
      if (result.asText) results.push(result.asText());
    } catch (cause) {
      if (cause instanceof SbtError) throw cause;
      const { detail, hint = 'Correct the statement. None after it was run.' } = postgresFields(cause);
      const message = [`Line ${line}: ${messageOf(cause)}`, detail].filter(Boolean).join('\n');
      throw new SbtError('SQL_FAILED', message, { hint, refusal: true, cause });
    }
  }
}

function isComplete(sql: string): boolean {
  const last = [...tokenize(sql)].findLast(({ kind }) => kind !== 'comment');
  return sql.trimStart().startsWith('\\') || (last?.kind === 'symbol' && sql[last.start] === ';');
}

async function prompt(adapter: Adapter, { ui }: ToolContext): Promise<void> {
  ui.note('End a statement with a semicolon. Ctrl-D or \\q leaves.');
  const lines = createInterface({ input: process.stdin, output: process.stderr, prompt: 'sql> ' });
  let pending = '';
  lines.on('SIGINT', () => lines.close()).prompt();
  for await (const line of lines) {
    if (pending === '' && /^\s*(\\q|exit|quit);?\s*$/.test(line)) break;
    pending += line.trim() === '' && pending === '' ? '' : `${line}\n`;
    if (isComplete(pending)) {
      const results: TextResult[] = [];
      const failure = await runScript(adapter, pending, results).then(() => undefined, messageOf);
      const failed = failure === undefined ? [] : [{ kind: 'text', tone: 'bad', text: failure } as const];
      ui.show([...presentResults(results), ...failed]);
      pending = '';
      await new Promise(setImmediate);
    }
    lines.setPrompt(pending === '' ? 'sql> ' : '...> ');
    lines.prompt();
  }
  lines.close();
}

/** SAVEPOINT is refused outside a transaction, and inside one that has failed it is refused in another way. */
async function warnOfOpenTransaction(adapter: Adapter, { ui }: ToolContext): Promise<void> {
  const NO_ACTIVE_TRANSACTION = '25P01';
  const code = await adapter.exec('savepoint sbt_probe').then(
    () => undefined,
    (error: unknown) => postgresFields(error).code,
  );
  if (code === NO_ACTIVE_TRANSACTION) return;
  await adapter.exec('rollback');
  ui.warn('A transaction was left open, and has been rolled back.');
}
