import {
  errorBefore18,
  loadParser,
  mayNeed18,
  resumeOffset,
  type Statement,
  statementsOf,
  tokenize,
} from '../text/index.js';
import { abridge, shapeOf } from './bulk-data.js';
import { LongNames } from './long-names.js';
import type { Change, ParsedSql, ParsedStatement, Program } from './model/index.js';
import { TextReader } from './text-reader.js';
import { waiversIn } from './waivers.js';
import { wordsIn } from './words.js';

/** From these lengths on, data is no longer parsed row by row. */
const LARGE_FILE = 500_000;
const LARGE_STATEMENT = 50_000;

interface ParseOptions {
  postgresVersion?: number;
}

/** The changes of a script. It never throws: a statement that does not parse is a `syntaxError` change. */
export async function parseSql(text: string, { postgresVersion = 17 }: ParseOptions = {}): Promise<ParsedSql> {
  const reader = new TextReader(text, await loadParser());
  const statements: ParsedStatement[] = [];
  const insertShapes = new Set<string>();
  const longNames = new LongNames(text);
  let statementCount = 0;
  let resumeAt: number | undefined = 0;
  while (resumeAt !== undefined) {
    const base: number = resumeAt;
    resumeAt = undefined;
    for (const piece of statementsOf(text.slice(base))) {
      const start = base + piece.start;
      if (piece.kind === 'meta') {
        statements.push(reader.place(start, base + piece.end, [metaCommand(piece)]));
        continue;
      }
      statementCount++;
      longNames.add(piece, base);
      if (text.length > LARGE_FILE && isRepeatedInsert(piece.text, insertShapes)) continue;
      const statement = readStatement(reader, piece.text, start);
      const { failure } = reader;
      // `mayNeed18` comes first, so that most statements need no await.
      const tooNew = !failure && postgresVersion < 18 && mayNeed18(piece.text) && (await errorBefore18(piece.text));
      if (tooNew) statement.changes = [reader.syntaxError(tooNew, piece.text, start)];
      // The tail of a statement that already has a syntax error is not reported again.
      const isRemnant = base > 0 && piece.start === 0 && failure !== undefined;
      if (!isRemnant) statements.push(statement);
      const next = failure && !failure.isOverLimit ? nextStatementIn(piece.text, failure.offset) : undefined;
      if (next === undefined) continue;
      // After a missing semicolon, what came before it is a statement too.
      const head = reader.read(piece.text.slice(0, next).trimEnd(), start);
      if (!reader.failure)
        Object.assign(statement, head, { changes: [...statement.changes.map(withoutWords), ...head.changes] });
      resumeAt = start + next;
      break;
    }
  }
  return { statements, statementCount, waivers: waiversIn(text), longNames: longNames.found };
}

const withoutWords = (change: Change): Change => (change.kind === 'syntaxError' ? { ...change, words: [] } : change);

function isRepeatedInsert(sql: string, shapes: Set<string>): boolean {
  if (!/^insert\b/i.test(sql) || sql.length > LARGE_STATEMENT || /^[^(]*\bbuckets\b/i.test(sql)) {
    shapes.clear();
    return false;
  }
  const { size } = shapes;
  return shapes.add(shapeOf(sql)).size === size;
}

function readStatement(reader: TextReader, sql: string, start: number): ParsedStatement {
  if (sql.length < LARGE_STATEMENT || !/^(insert|update)\b/i.test(sql)) return reader.read(sql, start);
  const abridged = abridge(sql);
  const { changes } = reader.read(abridged.sql, start);
  reader.failure &&= { ...reader.failure, offset: abridged.originalOffset(reader.failure.offset) };
  const counted = changes.map((change) =>
    change.kind === 'data' && change.rowCount ? { ...change, rowCount: change.rowCount + abridged.omitted } : change,
  );
  return reader.place(
    start,
    start + sql.length,
    reader.failure ? [reader.syntaxError(reader.failure, sql, start)] : counted,
  );
}

/** Where reading can go on inside a broken statement, which a missing semicolon or quote has run into the next. */
function nextStatementIn(sql: string, errorOffset: number): number | undefined {
  let from = errorOffset;
  for (const { kind, start, end, unterminated } of tokenize(sql)) {
    const isUnclosedQuote =
      (kind === 'string' || kind === 'quoted') && start < from && /;\s*\n/.test(sql.slice(start, end));
    if (isUnclosedQuote) from = start;
    // Do not resume inside a dollar-quoted body.
    if (kind === 'dollar' && !unterminated && end > from && (resumeOffset(sql, from) ?? 0) > start) from = end;
  }
  return resumeOffset(sql, from);
}

function metaCommand({ text }: Statement): Change {
  const runsSql = /^\\(i|ir|include|include_relative|gexec)\b/.test(text);
  return runsSql
    ? { kind: 'opaque', reason: `psql's ${text.split(/\s/)[0]} runs SQL that is not in the file`, words: wordsIn(text) }
    : { kind: 'other', statement: 'psql' };
}

/** The body of a function in SQL or PL/pgSQL, as a program. An SQL body is a script: only its statements' changes matter. */
export async function parseBody(body: string, language: string): Promise<Program | undefined> {
  if (language === 'plpgsql') return new TextReader(body, await loadParser()).program();
  if (language !== 'sql') return undefined;
  const { statements } = await parseSql(body);
  return {
    run: 'block',
    body: statements.map((statement) => ({
      run: 'utility',
      sql: body.slice(statement.start, statement.end),
      statement,
    })),
  };
}
