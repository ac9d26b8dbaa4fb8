import { type Ast, locator, type ParseFailure, type Parser, type Position, splitStatements } from '../text/index.js';
import type { Change, ParsedStatement, Program } from './model/index.js';
import { UnexpectedToken } from './plpgsql/cursor.js';
import { ProgramParser } from './plpgsql/program-parser.js';
import type { StatementReader } from './plpgsql/reader.js';
import { optionMap, scalarOf } from './read/nodes.js';
import { Source } from './read/source.js';
import { changesOf } from './read/statement.js';
import { wordsIn } from './words.js';

/** Turns the statements of one text into changes. */
export class TextReader implements StatementReader {
  private readonly locate: (offset: number) => Position;
  /** Why the last statement that was read did not parse. */
  failure?: ParseFailure;

  constructor(
    readonly text: string,
    readonly parser: Parser,
  ) {
    this.locate = locator(text);
  }

  place(start: number, end: number, changes: Change[]): ParsedStatement {
    const { line, column } = this.locate(start);
    return { line, column, endLine: this.locate(Math.max(start, end - 1)).line, start, end, changes };
  }

  read(sql: string, start: number): ParsedStatement {
    const statement = this.place(start, start + sql.length, []);
    this.failure = undefined;
    statement.changes = this.parse(sql, start);
    return statement;
  }

  private parse(sql: string, start: number): Change[] {
    const source = new Source(sql, this.parser);
    let failure: ParseFailure | undefined;
    try {
      const { tree, error } = this.parser.statement(sql);
      failure = error;
      if (error) return [this.syntaxError(error, sql, start)];
      return 'DoStmt' in tree ? this.doBlock(tree.DoStmt, source, start) : changesOf(tree, source);
    } catch (thrown) {
      if (!(thrown instanceof RangeError)) throw thrown;
      return [
        this.syntaxError({ message: 'the statement is nested too deeply', offset: 0, isOverLimit: true }, sql, start),
      ];
    } finally {
      this.failure = failure;
    }
  }

  changesIn(sql: string): Change[] {
    const reader = new TextReader(sql, this.parser);
    return splitStatements(sql).flatMap(({ text, start }) => reader.read(text, start).changes);
  }

  syntaxError({ message, offset, isOverLimit }: ParseFailure, sql: string, start: number): Change {
    const place = this.locate(start + Math.min(offset, Math.max(0, sql.length - 1)));
    return { kind: 'syntaxError', message, ...place, words: wordsIn(sql), isOverLimit };
  }

  /** The whole text as the body of a PL/pgSQL function, if it is one. */
  program(): Program | undefined {
    try {
      return new ProgramParser(this.text, 0, this).parse();
    } catch (error) {
      if (error instanceof UnexpectedToken || error instanceof RangeError) return undefined;
      throw error;
    }
  }

  private doBlock({ args }: Ast.DoStmt, { text: sql }: Source, start: number): Change[] {
    const options = optionMap(args);
    const [language = 'plpgsql', body = ''] = [scalarOf(options.get('language')), scalarOf(options.get('as'))];
    const opaque = (reason: string): Change[] => [{ kind: 'opaque', reason, words: wordsIn(body) }];
    if (language.toLowerCase() !== 'plpgsql') return opaque(`The DO block is in ${language}`);
    // A body whose quotes are escaped is not in the text as it is, so what is in it has no place there.
    const offset = sql.indexOf(body);
    const parser =
      offset < 0
        ? new ProgramParser(body, 0, new TextReader(body, this.parser))
        : new ProgramParser(body, start + offset, this);
    try {
      const program = parser.parse();
      const errors = parser.syntaxErrors
        .slice(0, 1)
        .map((error) => (offset < 0 && error.kind === 'syntaxError' ? { ...error, ...this.locate(start) } : error));
      return [...errors, { kind: 'do', program, body: offset < 0 ? body : undefined }];
    } catch (error) {
      if (!(error instanceof UnexpectedToken)) throw error;
      const failure = this.parser.plpgsql(sql).error;
      if (!failure) return opaque('The DO block could not be read');
      return [this.syntaxError({ ...failure, offset: offset < 0 ? 0 : error.offset - start }, sql, start)];
    }
  }
}
