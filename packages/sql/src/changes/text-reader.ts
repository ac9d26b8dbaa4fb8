import { type Expr, type ReadBlock, readBlock } from '../code/index.js';
import {
  type Ast,
  locator,
  type ParseFailure,
  type Parser,
  type Position,
  scalarOf,
  splitStatements,
} from '../text/index.js';
import type { Change, ParsedStatement, Program } from './model/index.js';
import { optionMap } from './read/nodes.js';
import { Source } from './read/source.js';
import { changesOf } from './read/statement.js';
import { wordsIn } from './words.js';

/** Turns the statements of one text into changes. */
export class TextReader {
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

  private changesIn(sql: string): Change[] {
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
      return this.block(this.text, 0).block;
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  /** `body` stands at `offset` in the text. */
  private block(body: string, offset: number): ReadBlock<ParsedStatement> {
    const sql = (text: string, start: number): ParsedStatement => {
      const statement = this.read(text, offset + start);
      // The block reports a syntax error once, and the instruction runs the query, so the statement does neither.
      const changes = statement.changes
        .filter(({ kind }) => kind !== 'syntaxError')
        .map((change) => (change.kind === 'select' ? { ...change, query: undefined } : change));
      return { ...statement, changes };
    };
    const execute = (text: Expr, start: number, end: number): ParsedStatement => {
      const constant = constantText(text);
      const words = wordsIn(body.slice(start, end).replace(/^execute\b/i, ''));
      const opaque: Change = { kind: 'opaque', reason: 'EXECUTE builds its SQL when it runs', words };
      return this.place(offset + start, offset + end, constant === undefined ? [opaque] : this.changesIn(constant));
    };
    return readBlock(body, this.parser, { statements: { sql, execute } });
  }

  private doBlock({ args }: Ast.DoStmt, { text: sql }: Source, start: number): Change[] {
    const options = optionMap(args);
    const [language = 'plpgsql', body = ''] = [scalarOf(options.get('language')), scalarOf(options.get('as'))];
    const opaque = (reason: string): Change[] => [{ kind: 'opaque', reason, words: wordsIn(body) }];
    if (language.toLowerCase() !== 'plpgsql') return opaque(`The DO block is in ${language}`);
    // A body whose quotes are escaped is not in the text as it is, so what is in it has no place there.
    const offset = sql.indexOf(body);
    const read = offset < 0 ? new TextReader(body, this.parser).block(body, 0) : this.block(body, start + offset);
    const errorAt = (failure: ParseFailure): Change =>
      this.syntaxError({ ...failure, offset: offset < 0 ? 0 : offset + failure.offset }, sql, start);
    if (read.block) {
      const errors = read.failures.slice(0, 1).map(errorAt);
      return [...errors, { kind: 'do', program: read.block, body: offset < 0 ? body : undefined }];
    }
    // Only PostgreSQL's own parser can call a block invalid, and it words the message.
    const failure = this.parser.plpgsql(sql).error;
    return failure ? [errorAt({ ...failure, offset: read.offset })] : opaque('The DO block could not be read');
  }
}

function constantText(expr: Expr): string | undefined {
  if ('value' in expr) return typeof expr.value === 'string' ? expr.value : undefined;
  const parts = 'op' in expr && expr.op === '||' ? expr.args.map(constantText) : [undefined];
  return parts.includes(undefined) ? undefined : parts.join('');
}
